// The settings as saved on the clock, and the draft that the forms edit.

import {AUTHORITIES} from 'built';
import {api, queue, request} from './api.js';
import {el} from './dom.js';
import {ask, listed, say, sure} from './frame.js';
import {copy, isObject, mergedSettings, same} from './merge.js';
import {speak} from './parts.js';
import {redraw} from './router.js';
import {session} from './session.js';
import {fieldName, optionName, t} from './words.js';

const STALE_TRIES = 5;
const BRINGERS = ['zone', 'authority', 'method'];
export let [saved, draft] = JSON.parse(session.draft ?? '[]');
export let revision;
// What is typed into a field that is no setting, by its name.
export const typed = {};

export const valueAt = path => path.split('.').reduce((node, part) => node?.[part], draft);
export const changedKeys = () => Object.keys(draft ?? {}).filter(key => !same(draft[key], saved[key]));
export const unsaved = () => changedKeys().length > 0 || Boolean(typed.latitude);

// As the clock takes them: null clears a member, and whatever it might fill in is spelled out as the forms show it.
export function changes() {
  const keys = changedKeys();
  if (keys.some(key => BRINGERS.includes(key))) keys.push('authority', 'language', ...Object.keys(AUTHORITIES.kemenag));
  const cleared = key => Object.fromEntries(Object.keys(saved[key]).map(name => [name, null]));
  return copy(Object.fromEntries(keys.map(key => [key, isObject(draft[key]) ? {...cleared(key), ...draft[key]} : draft[key]])));
}

function remember() {
  session.draft = JSON.stringify([saved, draft], (key, value) => key === 'wifi_password' ? undefined : value);
}

function draftChanged() {
  remember();
  say();
}

// Undefined removes the value, which is how a sparse setting goes back to its default.
export function edit(path, value) {
  const parts = path.split('.');
  const last = parts.pop();
  const parent = parts.length ? valueAt(parts.join('.')) : draft;
  if (value === undefined) delete parent[last];
  else parent[last] = value;
  draftChanged();
}

// Asks first. False if the edits are to stay.
export async function dropDraft() {
  const names = [...changedKeys(), ...typed.latitude ? ['coordinates'] : []].map(key => t(key));
  if (names.length && !await sure([el('h2', t('discard_sure')), listed(names)], 'discard_yes')) return false;
  draft = copy(saved);
  typed.latitude = typed.place = '';
  draftChanged();
  return true;
}

function inWords(path, value) {
  if (value == null || value === '') return t('removed');
  if (typeof value === 'boolean') return t(value ? 'on' : 'off');
  if (path === 'place') return value.place || (value.latitude ? `${value.latitude}, ${value.longitude}` : value);
  return typeof value === 'object' ? value.text ?? t('changed') : optionName(path, value);
}

async function fetchSettings() {
  const {text, etag} = await request('settings');
  const stored = JSON.parse(text);
  if (saved && saved.language !== stored.language) await speak(stored.language).catch(() => {});
  const clashes = [];
  let next = draft ? mergedSettings(saved, draft, stored, (path, mine, theirs) => {
    clashes.push(`${fieldName(path)}: ${inWords(path, theirs)}`);
    return mine;
  }) : copy(stored);
  if (clashes.length && await ask([el('h2', t('clash')), listed(clashes)], [false, t('keep_mine')], [true, t('take_theirs')])) {
    next = mergedSettings(saved, draft, stored, (path, mine, theirs) => theirs);
  }
  const news = !same(saved, stored) || !same(draft, next);
  [saved, draft, revision] = [stored, next, etag];
  remember();
  if (news) redraw();
}

const inTurn = queue();

export const isLoaded = itsRevision => `"${itsRevision}"` === revision;

// Brings in what the clock has, unless that is here already. Edits stay in the draft.
export const load = itsRevision => inTurn(() => isLoaded(itsRevision) || fetchSettings());

// Gives the clock's remarks, or undefined if its answer to the save was lost.
export const save = () => inTurn(async () => {
  for (let tries = 1; changedKeys().length; tries++) {
    const sent = copy(draft);
    try {
      const {text} = await request('settings', changes(), {'If-Match': revision});
      if (saved.language !== sent.language) await speak(sent.language).catch(() => {});
      [saved, revision] = [sent, '""'];  // until they are read back
      // A new network may cut the phone off before it could read the settings back.
      await fetchSettings().catch(() => {});
      return JSON.parse(text).remarks ?? [];
    } catch (error) {
      if (error.error !== 'stale' || tries === STALE_TRIES) throw error;
      await fetchSettings();
    }
  }
});

// Saves just these, whatever else is in the draft. Gives the clock's remarks.
export async function saveNow(body, route = 'settings') {
  const {remarks = []} = await api(route, body);
  await load().catch(() => {});
  return remarks;
}

addEventListener('beforeunload', event => unsaved() && event.preventDefault());
