// The settings as saved on the clock, and the draft that the forms edit.

import {api} from './api.js';
import {el} from './dom.js';
import {say} from './frame.js';

export let saved, draft;

const copy = value => JSON.parse(JSON.stringify(value));
export const valueAt = path => path.split('.').reduce((node, part) => node?.[part], draft);

export const isObject = value => value?.constructor === Object;

// The clock keeps an object's members in no fixed order.
const inOrder = (_, value) => isObject(value) ? Object.fromEntries(Object.entries(value).sort()) : value;
const same = (a, b) => JSON.stringify(a, inOrder) === JSON.stringify(b, inOrder);

export const changes = () => Object.fromEntries(Object.entries(draft ?? {}).filter(([key, value]) => !same(value, saved[key])));

export const dropDraft = () => draft = copy(saved);
export const unsaved = () => Object.keys(changes()).length > 0;

// Undefined removes the value, which is how a sparse setting goes back to its default.
export function edit(path, value) {
  const parts = path.split('.');
  const last = parts.pop();
  const parent = parts.length ? valueAt(parts.join('.')) : draft;
  if (value === undefined) delete parent[last];
  else parent[last] = value;
  draftChanged();
}

// Keeps `node` in step with the draft while it is on the page.
export function follow(node, update) {
  node.dataset.follows = '';
  node.update = update;
  update();
  return node;
}

export function draftChanged() {
  say();
  for (const node of document.querySelectorAll('[data-follows]')) node.update();
}

export function shownIf(wanted, ...children) {
  const node = el('.stack', children);
  return follow(node, () => node.hidden = !wanted());
}

// This phone's changes to `base`, on top of what another has saved since.
function merged(base, mine, theirs) {
  if (same(mine, base)) return theirs;
  if (isObject(mine)) {
    return Object.fromEntries(Object.keys({...theirs, ...mine}).map(key => [key, merged(base[key], mine[key], theirs[key])]));
  }
  if (!Array.isArray(mine)) return mine;
  if (typeof mine[0] === 'number') return mine.map((track, weekday) => merged(base[weekday], track, theirs[weekday]));
  // An edited item counts as one removed and one added.
  const has = (list, item) => list.some(known => same(known, item));
  return [...mine.filter(item => has(theirs, item) || !has(base, item)), ...theirs.filter(item => !has(base, item) && !has(mine, item))];
}

// With `keepDraft`, changes that are not saved yet stay in the draft.
export async function load(keepDraft) {
  const stored = await api('settings');
  draft = copy(keepDraft && draft ? merged(saved, draft, stored) : stored);
  saved = stored;
}

export async function save() {
  await load(true);
  const sent = copy(changes());
  if (unsaved()) await api('settings', sent);
  Object.assign(saved, sent);
  delete saved.wifi_password;
  delete draft.wifi_password;
  // A new network may cut the phone off before it could read the settings back.
  if (!('wifi_ssid' in sent || 'wifi_password' in sent)) await load(true).catch(() => {});
}

addEventListener('beforeunload', event => unsaved() && event.preventDefault());
