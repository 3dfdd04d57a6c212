// Following the mosque's own table: what it covers, taking a new one, and removing it.

import {SCHEMA, TIMES} from 'built';
import {card, el, help, labelled, live, note, readText} from './dom.js';
import {saveNow, saved, typed} from './draft.js';
import {scratch} from './fields.js';
import {button, complain, say, sure} from './frame.js';
import {report} from './remarks.js';
import {redraw} from './router.js';
import {MAX_BYTES, textSheets, workbookSheets} from './sheets.js';
import {clockNow} from './status.js';
import {readTable} from './table-reader.js';
import {explain, isoAt, longDate, t} from './words.js';

const WARNING_DAYS = 30;
const dateIn = days => isoAt((clockNow() ?? Date.now()) + days * 864e5).slice(0, 10);
const forEveryYear = entries => entries[0] < '1';

// A sign for each day of the month, `-` where it has no time.
const signs = (entry, time) => entry.split(' ')[1 + TIMES.indexOf(time)].replace(/\d{4}/g, 'm').replace(/[A-Y]/g, 'mm');
const datesOf = entries => entries.flatMap(entry =>
  [...signs(entry, 'zuhur')].flatMap((sign, at) => sign === '-' ? [] : `${entry.slice(0, 7)}-${`${at + 1}`.padStart(2, 0)}`));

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

// Once today is not in the table, and for a month before.
export const tableWarning = () => live(() => {
  const dates = datesOf(saved.timetable), from = forEveryYear(saved.timetable) ? 4 : 0;
  const lacking = Array.from({length: WARNING_DAYS + 1}, (_, days) => dateIn(days))
    .find(date => !dates.some(known => known.slice(from) === date.slice(from)));
  return dates.length > 0 && lacking && note('warn', lacking === dateIn(0) ? t('table_ended') : t('table_ending', longDate(lacking)));
});

async function take(sheets) {
  const month = dateIn(0).slice(0, 7), most = SCHEMA.timetable[1][2];
  const {entries, days, unread} = readTable(sheets, saved, +month.slice(0, 4));
  const all = [...saved.timetable.filter(entry => entry > month && entry < entries[0].slice(0, 7)), ...entries];
  const past = all.filter(entry => entry < month).length;
  const timetable = all.slice(Math.max(0, Math.min(past, all.length - most))).slice(0, most);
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

async function sheetsOf(file) {
  if (file.size > MAX_BYTES) throw {error: 'table_large'};
  const buffer = await new Response(file).arrayBuffer();
  if (new TextDecoder().decode(buffer.slice(0, 2)) !== 'PK') return textSheets(await readText(file));
  return workbookSheets(buffer).catch(error => Promise.reject(error.error ? error : {error: 'table_file'}));
}

async function remove() {
  if (!await sure(el('p', t('table_remove_sure')), 'table_remove')) return;
  const remarks = await saveNow({timetable: []});
  redraw();
  await report(remarks, 'saved');
}

export function tableForm() {
  const picker = el('input', {
    type: 'file', hidden: true,
    onchange() {
      const [file] = picker.files;
      picker.value = '';
      sheetsOf(file).then(take).catch(complain);
    },
  });
  const pasted = scratch('textarea', {name: 'table', rows: 4, wrap: 'off'});
  return [
    tableWarning(),
    saved.timetable.length > 0 && card('timetable', summary(saved.timetable), button('table_remove', remove)),
    card('table_new', help('table_help'), button('table_file', () => picker.click()), picker,
      labelled('table_paste', pasted), button('table_read', () => take(textSheets(pasted.value)))),
  ];
}
