// Following the mosque's own table: taking a new one, and removing it.

import {SCHEMA, TIMES} from 'built';
import {card, el, help, note} from './dom.js';
import {saveNow, saved, typed} from './draft.js';
import {button, say, sure} from './frame.js';
import {report} from './remarks.js';
import {redraw} from './router.js';
import {sheetInputs, withinLimit} from './table-inputs.js';
import {readTable} from './table-reader.js';
import {dateIn, datesOf, forEveryYear, signs, tableWarning} from './table.js';
import {explain, longDate, t} from './words.js';

function summary(entries) {
  const dates = datesOf(entries), [first] = dates, last = dates[dates.length - 1];
  const gaps = (Date.parse(last) - Date.parse(first)) / 864e5 + 1 - dates.length;
  const reckoned = TIMES.filter(time => entries.some(entry => signs(entry, time) === '-'));
  return [
    el('p', forEveryYear(entries) ? t('table_always') : t('table_covers', longDate(first), longDate(last))),
    gaps > 0 && note('warn', t('table_gaps', gaps)),
    reckoned.length > 0 && el('small', t('table_reckoned', reckoned.map(time => t(time)).join(', '))),
  ];
}

async function take(sheets) {
  const {entries, days, unread} = readTable(sheets, saved, +dateIn(0).slice(0, 4));
  const timetable = withinLimit(saved.timetable, entries, SCHEMA.timetable[1][2]);
  if (!await sure([summary(timetable), unread.length > 0 && el('small', t('table_unread', unread.join(', ')))], 'table_follow')) return;
  say('warn', t('table_checking'));
  try {
    const remarks = await saveNow({timetable});
    typed.table = '';
    redraw();
    await report(remarks, 'saved');
  } catch (error) {
    const [date] = error.values ?? [], row = days[date] ?? days[`0000${date}`.replace(/\d{4}-/, '-')];
    if (!row) throw error;
    say('bad', t('table_row', row.place) + explain(error));
  }
}

async function remove() {
  if (!await sure(el('p', t('table_remove_sure')), 'table_remove')) return;
  const remarks = await saveNow({timetable: []});
  redraw();
  await report(remarks, 'saved');
}

export default function tableForm() {
  return [
    tableWarning(),
    saved.timetable.length > 0 && card('timetable', summary(saved.timetable), button('table_remove', remove)),
    card('table_new', help('table_help'), sheetInputs('table', take)),
  ];
}
