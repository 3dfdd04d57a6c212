// Talking to the clock. It has few sockets, so requests go one at a time.

import {pause} from './dom.js';
import {start} from './main.js';

const BUSY_TRIES = 4;
const ANSWER_MS = 20000;
let lastRequest = Promise.resolve();
export let token = '';

// A phone's captive-portal window may have no storage.
export function keepToken(value) {
  try {
    token = sessionStorage.token = value ?? sessionStorage.token ?? '';
  } catch {
    token = value ?? '';
  }
}

async function exchange(route, body) {
  if (typeof body === 'function') body = body();
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), ANSWER_MS);
  try {
    const response = await fetch('api/' + route, {
      method: body ? 'POST' : 'GET',
      headers: {'Content-Type': 'application/json', Authorization: 'Bearer ' + token},
      body: JSON.stringify(body),
      credentials: 'omit',
      signal: abort.signal,
    });
    return {status: response.status, text: await response.text()};
  } catch {
    return {status: 0};
  } finally {
    clearTimeout(timer);
  }
}

// Throws the clock's refusal: {error, field, values, message}. A `body` that is a function is
// called at the last moment, so that a time in it is fresh.
export function apiText(route, body) {
  const request = lastRequest.then(async () => {
    let reply = await exchange(route, body);
    // A busy clock may also just hang up. A password sent twice would count as two guesses.
    const again = tries => reply.status === 503 ? tries < BUSY_TRIES : !reply.status && tries < 2 && !('password' in Object(body));
    for (let tries = 1; again(tries); tries++) {
      await pause(700);
      reply = await exchange(route, body);
    }
    if (reply.status === 200) return reply.text;
    if (reply.status === 401 && token) {
      keepToken('');
      start();
    }
    if (reply.text?.startsWith('{')) throw JSON.parse(reply.text);
    throw {error: {0: 'offline', 413: 'too_big', 503: 'busy'}[reply.status], message: reply.status};
  });
  lastRequest = request.catch(() => {});
  return request;
}

export const api = async (route, body) => JSON.parse(await apiText(route, body));

// A phone left on a table stops asking, so that the session and the access point can lapse.
const ATTENTION_MS = 180000;
let lastTouch = Date.now();
for (const type of ['pointerdown', 'keydown']) addEventListener(type, () => lastTouch = Date.now());

// Repeats `action` for as long as `node` is on the page.
export async function whileShown(node, everyMs, action, evenUnattended) {
  await pause(0);
  for (let first = true; node.isConnected; first = false) {
    const attended = !document.hidden && Date.now() - lastTouch < ATTENTION_MS;
    if (first || attended || evenUnattended) await action().catch(() => {});
    await pause(everyMs);
  }
}
