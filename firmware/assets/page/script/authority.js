// Whom the mosque follows: one choice that brings a method, a calendar and local customs.

import {AUTHORITIES, METHOD_CALENDARS} from 'built';
import {card, el, labelled, live, note} from './dom.js';
import {draft, edit, saved} from './draft.js';
import {ruleOf, select} from './fields.js';
import {ask, button} from './frame.js';
import {authorityAt} from './geo.js';
import {copy, same} from './merge.js';
import {go, redraw} from './router.js';
import {optionName, t} from './words.js';

const RECKONING = ['method', 'asar', 'hijri_calendar'];

const authorityName = name => t('authority_' + name);
const methodName = () => t('method_' + draft.method);

// Moves and a shift were corrections to the other calendar.
function bringCalendar(hijri_calendar) {
  if (hijri_calendar !== draft.hijri_calendar) Object.assign(draft, {hijri_calendar, hijri_moves: [], hijri_shift_days: 0});
}

// As hisab/authorities.py does: what the mosque has changed stays, but whoever picks an authority gets its reckoning.
function takeAuthority(name, picked) {
  const old = AUTHORITIES[draft.authority || 'kemenag'];
  for (const [key, value] of Object.entries(AUTHORITIES[name])) {
    if (!(picked && RECKONING.includes(key)) && !same(draft[key], old[key])) continue;
    if (key === 'hijri_calendar') bringCalendar(value);
    else draft[key] = copy(value);
  }
  edit('authority', name);
  redraw();
}

const usualHere = name => t('usual_here', authorityName(name), methodName());

// Call when the draft's zone has been set.
export async function followZone(oldZone) {
  const [before, here] = [oldZone, draft.zone].map(authorityAt);
  if (!draft.authority || draft.authority === before) takeAuthority(here);
  if (here !== before && draft.method !== AUTHORITIES[here].method
    && await ask(el('p', usualHere(here)), [true, t('follow', authorityName(here)), '.main'], [false, t('keep_method')])) {
    takeAuthority(here, true);
  }
}

// For a clock that was set up abroad before there was such a choice. Either answer is stored.
export const authorityQuestion = () => live(() => {
  const here = authorityAt(draft.zone);
  const keep = () => edit('authority', Object.keys(AUTHORITIES).find(name => AUTHORITIES[name].method === draft.method) ?? here);
  return !draft.authority && here !== 'kemenag' && note('warn', usualHere(here),
    button([t('follow', authorityName(here))], () => takeAuthority(here, true), '.main'), button('keep_method', keep));
});

// A table is checked against the place that the clock has stored.
export const zoneTableAdvice = () => draft.method.startsWith('jakim') && !saved.timetable?.length && note('warn', t('jakim_zones'),
  draft.latitude === saved.latitude && button('use_table', () => go('table')));

export function authorityCard() {
  const options = Object.keys(AUTHORITIES).map(name => [name, authorityName(name)]);
  const unchosen = !draft.authority && draft.method !== 'kemenag';
  return card('',
    labelled('authority', select('authority', unchosen ? [['', t('not_set')], ...options] : options,
      unchosen ? '' : draft.authority || 'kemenag', name => name && takeAuthority(name, true))),
    live(() => [
      el('', RECKONING.map(key => el('small', `${t(key)}: ${optionName(key, draft[key])}`))),
      zoneTableAdvice(),
    ]));
}

export function methodField() {
  const usualCalendar = method => METHOD_CALENDARS[method] ?? AUTHORITIES[draft.authority || 'kemenag'].hijri_calendar;
  return labelled('method', select('method', ruleOf('method')[1].map(name => [name, optionName('method', name)]), draft.method, name => {
    if (draft.hijri_calendar === usualCalendar(draft.method)) bringCalendar(usualCalendar(name));
    edit('method', name);
  }));
}
