// Iqomah times that change by date: rules, and a year's jama'ah table.

import {SCHEMA} from 'built';
import {weekdayButtons} from './days.js';
import {card, el, folded, help, labelled, shownIf} from './dom.js';
import {edit, saveNow, saved, typed, valueAt} from './draft.js';
import {beside, entryList, weekdayNames} from './entries.js';
import {choice, control, select} from './fields.js';
import {button, sure} from './frame.js';
import {carryOn, jamaahSheet} from './jamaah-reader.js';
import {iqomahCard} from './preview.js';
import {report} from './remarks.js';
import {redraw} from './router.js';
import {sheetInputs, withinLimit} from './table-inputs.js';
import {entriesOf, readTable} from './table-reader.js';
import {dateIn} from './table.js';
import {longDate, nth, t} from './words.js';

const monthName = entry => `${nth('months', entry.slice(5, 7) - 1)} ${+entry.slice(0, 4) || ''}`.trim();
const covers = entries => el('p', t('jamaah_covers', monthName(entries[0]), monthName(entries[entries.length - 1])));

function line({prayer, from, until, yearly, weekdays, at, after_min, round_min}) {
  const date = iso => iso ? longDate(iso).split(', ')[1].replace(yearly ? / \d{4}/ : '', '') : '…';
  const time = at ?? t('rule_after_line', after_min) + (round_min > 1 ? t('rule_round_line', round_min) : '');
  return [`${t(prayer)} ${time}`, (from || until) && `${date(from)} – ${date(until)}`, weekdayNames(weekdays)].filter(Boolean).join(' · ');
}

function form(path, rules) {
  const fixed = () => valueAt(path + '.at') !== null;
  const input = (name, unset) => control(`${path}.${name}`, rules[name][1], unset);
  const kinds = [[false, t('rule_after')], [true, t('rule_fixed')]];
  const steps = [...new Set([1, 5, 10, 15, 30, valueAt(path + '.round_min')])].map(n => [n, n > 1 ? t('unit_min', n) : t('none')]);
  return [
    beside('rule_prayer', choice(path + '.prayer', rules.prayer[1][1].map(name => [name, t(name)]))),
    labelled('rule_kind', select(path + '.kind', kinds, fixed(), yes => (edit(path + '.at', yes ? '12:00' : null), redraw()))),
    shownIf(fixed, labelled('iqomah_at', input('at'))),
    shownIf(() => !fixed(), beside('rule_minutes', input('after_min')), beside('rule_round', choice(path + '.round_min', steps))),
    labelled('from', input('from', {value: null})), labelled('until', input('until', {value: null})),
    beside('rule_yearly', input('yearly')),
    help('on_weekdays'), weekdayButtons(path + '.weekdays'),
  ];
}

async function keep(iqomah_table) {
  const remarks = await saveNow({iqomah_table});
  typed.jamaah = '';
  redraw();
  await report(remarks, 'saved');
}

async function take(sheets) {
  const {days} = readTable(sheets.map(jamaahSheet), saved, +dateIn(0).slice(0, 4));
  const entries = withinLimit(saved.iqomah_table, entriesOf(carryOn(days)), SCHEMA.iqomah_table[1][2]);
  const [date] = Object.keys(days), {times} = days[date];
  const sample = Object.entries(times).map(([name, minute]) => `${t(name)} ${new Date(minute * 6e4).toISOString().slice(11, 16)}`);
  if (await sure([covers(entries), el('small', t('jamaah_first', +date.slice(8), monthName(date), sample.join(', ')))], 'jamaah_follow')) await keep(entries);
}

export default () => [
  iqomahCard(),
  card('rules_title', help('rules_help'), entryList('iqomah_rules', {form, line, ordered: true, adding: 'add_rule', fresh: last => last ?? {prayer: 'subuh'}})),
  card('iqomah_table', saved.iqomah_table.length > 0 && [
    covers(saved.iqomah_table),
    button('jamaah_remove', async () => await sure(el('p', t('jamaah_remove_sure')), 'jamaah_remove') && keep([]), '.danger'),
  ], folded('jamaah_new', help('jamaah_help'), sheetInputs('jamaah', take))),
];
