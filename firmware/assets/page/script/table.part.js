// Following the mosque's own table: taking a new one, and removing it.

import {TIMES} from 'built';
import {card, el, help, labelled, note, readText} from './dom.js';
import {saveNow, saved, typed} from './draft.js';
import {ruleOf, scratch} from './fields.js';
import {button, complain, say, sure} from './frame.js';
import {report} from './remarks.js';
import {redraw} from './router.js';
import {MAX_BYTES, textSheets, workbookSheets} from './sheets.js';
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
  const month = dateIn(0).slice(0, 7), most = ruleOf('timetable')[2];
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

export default function tableForm() {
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
