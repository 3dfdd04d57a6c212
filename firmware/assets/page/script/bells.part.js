// The bell timetable.

import {TIMES} from 'built';
import {weekdayButtons} from './days.js';
import {trackControl} from './card.js';
import {card, help, labelled, shownIf} from './dom.js';
import {draft, edit, valueAt} from './draft.js';
import {beside, entryList, weekdayNames} from './entries.js';
import {choice, control, field, panelText, range, select} from './fields.js';
import {t} from './words.js';

const OFFSETS = [...range(-180, -31).filter(n => n % 5 === 0), ...range(-30, 30), ...range(31, 180).filter(n => n % 5 === 0)];
const byPrayer = base => TIMES.includes(base);
const offset = minutes => minutes ? t(minutes < 0 ? 'minutes_before' : 'minutes_after', Math.abs(minutes)) : t('on_time');

function line({text, weekdays, base, at, after_min}) {
  const time = byPrayer(base) ? t(base) : (at ?? '--:--') + (base === 'istiwa' ? ` ${t('istiwa_mark')}` : '');
  return [time + (after_min ? ` ${after_min < 0 ? '−' : '+'}${Math.abs(after_min)}′` : ''), text, weekdayNames(weekdays)].filter(Boolean).join(' · ');
}

function form(path, rules) {
  const of = name => valueAt(`${path}.${name}`);
  const bases = rules.base[1][1].map(name => [name, t(byPrayer(name) ? name : 'base_' + name)]);
  const pickBase = base => (edit(path + '.base', base), byPrayer(base) || edit(path + '.after_min', 0));
  const offsets = [...new Set([...OFFSETS, of('after_min')])].sort((a, b) => a - b);
  return [
    panelText(path + '.text', rules.text[1][1], 1),
    labelled('bell_base', select(path + '.base', bases, of('base'), pickBase)),
    shownIf(() => !byPrayer(of('base')), labelled('bell_at', control(path + '.at', rules.at[1]))),
    shownIf(() => byPrayer(of('base')) || of('after_min'), labelled('bell_offset', choice(path + '.after_min', offsets.map(n => [n, offset(n)])))),
    help('on_weekdays'), weekdayButtons(path + '.weekdays'),
    labelled('bell_sound', choice(path + '.sound', rules.sound[1][1].map(name => [name, t('bell_' + name)]))),
    shownIf(() => of('sound') !== 'track', beside('bell_count', control(path + '.count', rules.count[1]))),
    shownIf(() => of('sound') === 'track', labelled('bell_which', trackControl(path + '.track'))),
  ];
}

// A school's bells are alike, so a new one starts as the last.
export default () => [
  card('', help('bells_how'), entryList('bell_timetable', {form, line, adding: 'add_bell', fresh: last => ({...last, text: '', at: null})})),
  shownIf(() => draft.relay_bell || draft.bell_timetable.some(({sound}) => sound.startsWith('relay')), card('', field('relay_bell'))),
];
