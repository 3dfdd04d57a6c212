// Talking to the clock. It has few sockets, so requests go one at a time.

import {pause} from './dom.js';
import {redraw} from './router.js';
import {session} from './session.js';

const BUSY_TRIES = 4;
const ANSWER_MS = 30000;
const LONG = ['settings', 'restore'];  // up to 96 KB, which a Pico takes its time over
const SILENCE_MS = 8000;
const POLLED = ['hello', 'status', 'panel'];
export let heardAt, misses = 0;

// False once what the page shows may no longer be so.
export const inTouch = () => misses < 2 && Date.now() - heardAt < SILENCE_MS;

// Gives a function that runs tasks one after another.
export function queue() {
  let last = Promise.resolve();
  return task => {
    const result = last.then(task);
    last = result.catch(() => {});
    return result;
  };
}

async function exchange(route, body, headers) {
  if (typeof body === 'function') body = body();
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), POLLED.includes(route) ? SILENCE_MS : ANSWER_MS * (LONG.includes(route) ? 6 : 1));
  try {
    const response = await fetch('api/' + route, {
      method: body ? 'POST' : 'GET',
      headers: {'Content-Type': 'application/json', Authorization: 'Bearer ' + session.token, ...headers},
      body: typeof body === 'string' ? body : JSON.stringify(body),
      credentials: 'omit',
      signal: abort.signal,
    });
    const bytes = await response.arrayBuffer();
    const reply = {status: response.status, etag: response.headers.get('ETag'), bytes, text: new TextDecoder().decode(bytes)};
    if (reply.status !== 503) noteHeard();
    return reply;
  } catch {
    misses++;
    return {status: 0};
  } finally {
    clearTimeout(timer);
  }
}

export const inLine = queue();
export const noteHeard = () => [heardAt, misses] = [Date.now(), 0];

// Gives {bytes, text, etag}, or throws the clock's refusal: {error, field, values, message}. A `body`
// that is a function is called at the last moment, so that a time in it is fresh.
export const request = (route, body, headers) => inLine(async () => {
  let reply = await exchange(route, body, headers);
  // A busy clock may also just hang up. A password sent twice would count as two guesses.
  const mayRepeat = !POLLED.includes(route) && !('password' in Object(body));
  for (let tries = 1; reply.status === 503 ? tries < BUSY_TRIES : !reply.status && tries < 2 && mayRepeat; tries++) {
    await pause(700);
    reply = await exchange(route, body, headers);
  }
  if (reply.status === 200) return reply;
  if (reply.status === 401 && session.token) {
    session.token = '';
    redraw();
  }
  if (reply.text?.startsWith('{')) throw JSON.parse(reply.text);
  throw {error: {0: 'offline', 413: 'too_big', 503: 'busy'}[reply.status], message: reply.status};
});

export const api = async (route, body) => JSON.parse((await request(route, body)).text);

// A phone left on a table stops asking, so that the session and the access point can lapse.
const ATTENTION_MS = 180000;
let lastTouch = Date.now();
for (const type of ['pointerdown', 'keydown', 'visibilitychange']) addEventListener(type, () => lastTouch = Date.now());

export const attended = () => !document.hidden && Date.now() - lastTouch < ATTENTION_MS;
export const silenceKey = () => !attended() ? 'resting' : misses ? 'silent' : 'awaiting';
