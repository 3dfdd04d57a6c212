// Screens that a phone fetches when it first opens them: each NAME.part.js, with its words.

import {LANGUAGES} from 'built';
import {request} from './api.js';
import {el, follow, note} from './dom.js';
import {button} from './frame.js';
import {redraw} from './router.js';
import {addWords, explain, setLanguage, t} from './words.js';

const loaded = {}, loading = {}, failures = {};
let shared;

// `modules` are those of the first load that a part imports, by their file names.
export const shareWithParts = modules => shared = modules;

async function fetchPart(name) {
  // A Pico W sends several parts together.
  const texts = (await request('page/' + name)).text.split('\0');
  const script = el('script', texts.find(text => text.startsWith(`/*${name}*/`)) ?? '');
  document.head.append(script);
  script.remove();
  // The page's policy names each part by its hash, so one from another release doesn't run.
  if (!script.define) throw {error: 'page_old'};
  const module = {};
  addWords(script.define(path => shared[path.slice(2)], module));
  return loaded[name] = module.exports;
}

// Gives the part's exports, or throws as a request does.
export const loadPart = name => loading[name] ??= fetchPart(name).catch(error => {
  delete loading[name];
  throw error;
});

// Changes the language, once its words are here.
export async function speak(name) {
  if (LANGUAGES[name]) await loadPart(LANGUAGES[name]);
  setLanguage(name);
}

// What the part's default export draws. Until it is here, a line that says so, or why not.
export function part(name, ...values) {
  if (loaded[name]) return loaded[name].default(...values);
  const failure = failures[name];
  if (failure) {
    const retry = () => failure.error === 'page_old' ? location.reload() : (delete failures[name], redraw());
    return el('.stack', note('bad', t('part_failed'), ' ', explain(failure)), button('try_again', retry));
  }
  const waiting = el('p.centre', {role: 'status'}, t('awaiting'));
  let asked;
  return follow(waiting, async () => {
    if (asked || !waiting.isConnected) return;
    asked = true;
    await loadPart(name).catch(error => error.error !== 'login' && (failures[name] = error));
    if (waiting.isConnected) redraw();
  });
}
