// What the clock last said about itself. The page keeps asking for as long as someone looks at it.

import {api, attended} from './api.js';
import {pause, refresh} from './dom.js';
import {load} from './draft.js';
import {complain} from './frame.js';
import {same} from './merge.js';
import {speak} from './parts.js';
import {redraw} from './router.js';
import {session} from './session.js';
import {wordForDigits} from './words.js';

const EVERY_MS = 2000;
let loading;
let heardWith = null;  // the token of the session that the status and settings are from
export let hello, status, statusAt;

export const signedIn = () => session.token === heardWith;

// Null while the clock doesn't know the time.
export const clockNow = () => status.unix_ms && status.unix_ms + Date.now() - statusAt;
export const gapFromPhoneS = () => Math.abs(status.unix_ms - statusAt) / 1000;

export async function greet() {
  const before = hello, heard = await api('hello');
  if (!before) await speak(session.greeted ? session.language : heard.language);
  hello = heard;
  wordForDigits(!hello.panel);
  if (before && before.version !== hello.version) location.reload();
  session.greeted = true;
  if (!same(before, hello)) redraw();
}

export async function hear() {
  const before = signedIn();
  status = await api('status');
  statusAt = Date.now();
  // A load may wait on a question, and the page must go on hearing the clock meanwhile.
  loading ||= load(status.revision).finally(() => loading = null);
  if (before) loading.catch(() => {});
  else await loading;
  heardWith = session.token || null;
  (before ? refresh : redraw)();
}

export async function keepListening() {
  setInterval(refresh, 500);
  for (;;) {
    try {
      // Whoever is asked for the button puts the phone down to go and hold it.
      if (!hello?.claimed || (attended() && !session.token)) await greet();
      if (attended() && session.token) await hear();
    } catch (error) {
      if (error instanceof Error) setTimeout(complain, 0, error);
      else if (!hello) complain(error);
    }
    await pause(EVERY_MS);
  }
}
