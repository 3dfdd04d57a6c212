// Which page to open.

import {showAskForButton, showLogin} from './access.js';
import {api, keepToken, token} from './api.js';
import {button} from './dom.js';
import {draft, load, save, saved} from './draft.js';
import {askLanguage, askPlace, endFirstRun} from './firstrun.js';
import {complain, show} from './frame.js';
import {showCurrent} from './home.js';
import {refreshStatus} from './status.js';
import {language, setLanguage} from './words.js';

export let hello;

export async function enterSettings(justClaimed) {
  await load(true);  // a draft outlives a lapsed session
  await refreshStatus();
  if (saved.latitude === null) return askPlace();
  endFirstRun();
  if (justClaimed && language !== saved.language) {
    draft.language = language;
    await save();
  }
  showCurrent();
}

export async function start() {
  try {
    const first = !hello;
    hello = await api('hello');
    if (first) setLanguage(hello.language);
    if (!hello.claimed) (hello.setup ? askLanguage : showAskForButton)();
    else if (token) await enterSettings();
    else showLogin();
  } catch (error) {
    if (error.error === 'login') return;  // start() is already running again
    show({title: 'Istiwa', content: button('retry', start, '.main')});
    complain(error);
  }
}

keepToken();
start();
