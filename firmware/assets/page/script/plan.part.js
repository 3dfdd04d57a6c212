// What the clock will show and sound on a chosen day, from a plan that it makes for the occasion.

import {request} from './api.js';
import {cardTracks, listName} from './card.js';
import {card, el, fill, help, labelled, live, note} from './dom.js';
import {saved, typed, unsaved} from './draft.js';
import {scratch} from './fields.js';
import {button, listed} from './frame.js';
import {readPlan} from './plan-file.js';
import {nameFor} from './strips.js';
import {dateIn} from './table.js';
import {isoAt, longDate, t} from './words.js';

const UNIX_2000_S = 946684800;
const localOf = ({start, offset}) => isoAt((start + UNIX_2000_S) * 1000, offset);

function row(cue, names) {
  const {phase, prayer, name, track, leftOut} = cue, list = cue.listed && saved.playlists.find(({first}) => first === track);
  const sound = leftOut ? t('plan_left_out') : list ? listName(list) : track > 0 && '♪ ' + (names.get(track) ?? t('plan_track', track));
  const title = phase === 'bell' ? [t('bell_timetable'), name].filter(Boolean).join(': ') : t('phase_' + phase, t(prayer));
  return el(phase === 'adzan' ? '.called' : leftOut ? '.left-out' : '', el('b', localOf(cue).slice(11, 16)), el('', el('span', title), sound && el('small', sound)));
}

function day(buffer, date) {
  const pictured = new Map([saved.mosque_name, ...saved.announcements.map(({text}) => text)].map(text => [nameFor(text), text]));
  const {cues, bells} = readPlan(buffer, pictured), names = cardTracks(saved.card);
  if (!cues.length) return note('warn', t('plan_no_place'));
  const today = cue => localOf(cue).startsWith(date), own = cues.filter(today);
  const changes = own.filter((cue, at) => cue.phase !== own[at - 1]?.phase || cue.prayer !== own[at - 1].prayer);
  const texts = new Set(own.filter(({phase}) => ['idle', 'takbiran'].includes(phase)).flatMap(cue => cue.texts));
  return [
    texts.size > 0 && card('plan_texts', listed([...texts])),
    el('section', el('h2', longDate(date)), el('.cues', [...changes, ...bells.filter(today)].sort((a, b) => a.start - b.start).map(cue => row(cue, names)))),
  ];
}

export default function planScreen() {
  typed.plan ||= dateIn(0);
  const date = scratch('input', {type: 'date', name: 'plan'}), result = el('.stack');
  async function look() {
    const chosen = date.value;
    if (!/^20[2-9]\d-/.test(chosen)) throw {error: 'bad_date', field: 'plan'};
    fill(result, el('p.centre', t('awaiting')));
    const {bytes} = await request('plan', {unix_ms: Date.parse(chosen)}).finally(() => fill(result));
    fill(result, day(bytes, chosen));
  }
  return [card('', help('plan_how'), labelled('plan', date), live(() => unsaved() && note('warn', t('plan_unsaved'))), button('plan_look', look, '.main')), result];
}
