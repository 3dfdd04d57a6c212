// Sheets with a row for each day, as the entries of the setting `timetable`. It reads fewer
// layouts than `istiwa audit`, and refuses the others. The clock checks the times against the sun.

import {TIMES} from 'built';
import SPELLINGS from '../../spellings.json';

const EARLIEST_HOUR = {zuhur: 9, asar: 10, maghrib: 12, isya: 13};  // for a time such as 3:21
const STEPS = 'abcdefghijklmnopqrstuvwxyz';
const pad = (number, size = 2) => String(number).padStart(size, 0);
const folded = text => text.toLowerCase().replace(/[ıý]/g, 'i').replace(/þ/g, 's').replace(/ð/g, 'g').normalize('NFKD').replace(/\p{M}|\p{Cf}/gu, '');
const words = text => folded(text).replace(/sun[ _-]+rise/, 'sunrise').match(/[a-z]+|\d+(?:st|nd)?/g) ?? [];
export const says = (text, form) => words(text).some(word => RegExp(`^(${form})$`).test(word));
const monthsIn = text => SPELLINGS.months.flatMap((form, at) => says(text, form) ? at + 1 : []);
const changes = (dates, part) => dates.filter((date, at) => at && date[part] !== dates[at - 1][part]).length;

function timeNamed(heading) {
  const names = TIMES.filter(name => says(heading, SPELLINGS.times[name]));
  return names.length === 1 && words(heading).length < 5 && !says(heading, SPELLINGS.congregation + '|imam|akhir|ends?') && names[0];
}

export function minuteIn(text, name) {
  const [, hours, mark, minutes, seconds, packed, half] =
    folded(text).match(/^'?(\d\d?)(?: ?([:.,h]) ?(\d\d?)(?:[:.](\d\d))?| ?(\d\d))? ?(?:([ap])\.? ?m\.?)? ?(?:wi(?:b|ta|t))?(?:[-+]1)?\*?$/) ?? [];
  // A spreadsheet takes 04.30 for a number, and saves it as 4.3.
  const minute = +(/[.,]/.test(mark) ? minutes.padEnd(2, 0) : minutes ?? packed ?? 0);
  if (!(hours < 25 && minute < 60)) return;
  const hour = half && hours < 13 ? hours % 12 + 12 * (half === 'p') : +hours;
  const whole = hour * 60 + minute + (seconds >= 30), earliest = EARLIEST_HOUR[name] * 60;
  return (earliest && !half && hour && hour < 13 ? earliest + (whole - earliest + 1440) % 720 : whole) % 1440;
}

// With both day and month as numbers, it is read day first and marked `numeric`.
function dateIn(cell) {
  const text = folded(cell).replace(/[t ]\d\d?:\d\d.*|\d\d?[ -][a-z'’ .-]+14\d\d/g, '');
  let numbers = text.match(/\d+/g) ?? [];
  if (/^\d{5}$/.test(text)) numbers = new Date((text - 25569) * 864e5).toISOString().match(/\d+/g).slice(0, 3);
  const [named] = monthsIn(text), yearFirst = numbers[0]?.length === 4;
  if (yearFirst) numbers.reverse();
  if (named) numbers.splice(1, 0, named);
  const [day, month, year] = numbers.map(Number);
  if (day < 32 && numbers.length < 4) return {day, month, year: year < 100 ? year + 2000 : year, short: year < 100, numeric: month && !named && !yearFirst};
}

// Each column's time, or else what it says of the date.
function columnsOf(row, below, asar) {
  let own;
  const headings = Array.from({length: Math.max(row.length, below.length)}, (_, at) => {
    own = row[at] || own;
    return says(below[at] ?? '', `${SPELLINGS.congregation}|${SPELLINGS.start}|mithl|${SPELLINGS.gregorian}|hijri\\w*`) ? `${own} ${below[at]}` : row[at] ?? '';
  });
  let names = headings.map(timeNamed);
  if (!names.includes('subuh') && says(row.join(), SPELLINGS.turkish)) names = names.map(name => name === 'imsak' ? 'subuh' : name);
  const asars = headings.filter((_, at) => names[at] === 'asar');
  const otherSchool = SPELLINGS.asar[asar === 'hanafi' ? 'syafii' : 'hanafi'];
  const chosen = asars.find(text => says(text, SPELLINGS.asar[asar])) ?? asars.find(text => !says(text, otherSchool));
  return headings.map((heading, at) => ({
    heading,
    name: (names[at] !== 'asar' || asars.length < 2 || heading === chosen) && names[at],
    role: heading ? 'hijri number gregorian date month year day'.split(' ').find(role => says(heading, SPELLINGS[role])) : 'date',
  }));
}

function daysIn({name: sheet, rows}, asar, unread) {
  const days = [];
  let columns = [], month, year, isHijri;
  const title = (text, anyMonth) => {
    const months = monthsIn(text), said = text.match(/\b20\d\d\b/)?.[0];
    isHijri ||= /r[ao]m[ao][dz]|imsaki|\b14\d\d\b/i.test(text);
    if (!anyMonth && /\b\d\d? \D+ 20\d\d|\d[-/]\d/.test(text)) return;  // the day it was signed
    if (months.length === 1 && (anyMonth || said || words(text).length < 2 || says(text, SPELLINGS.month))) [month] = months;
    if (said && (anyMonth || months.length || says(text, SPELLINGS.year + '|jad[uw]al|timetable|times') || words(text).length < 2)) year = +said;
  };
  title(sheet, true);
  rows.forEach((cells, at) => {
    const row = Array.from(cells, cell => cell ?? ''), place = `${at + 1}${sheet && ` (${sheet})`}`;
    if (row.filter(timeNamed).length > 2) {
      columns = columnsOf(row, rows[at + 1] ?? [], asar);
      if (columns.some(({name}, at) => name && columns.findIndex(other => other.name === name) < at)) throw {error: 'table_layout'};
      return;
    }
    const texts = (...roles) => row.filter((text, at) => text && !columns[at]?.name && roles.includes(columns[at]?.role));
    const given = columns.map(({name}, at) => name && /\d/.test(row[at]) && row[at]);
    if (!given.some(text => text.length > 2 && minuteIn(text) >= 0)) return title(row.join(' '));
    const times = {};
    row.forEach((text, at) => {
      const {name, heading = at + 1, role} = columns[at] ?? {};
      if (name && /[\w"”]/.test(text) && (times[name] = minuteIn(text, name)) === undefined) throw {error: 'table_cell', values: [place, text]};
      if (!name && !role && /^\d\d?[:.]\d\d/.test(text)) unread.add(heading);
    });
    for (const text of texts('month')) month = +text || monthsIn(text)[0];
    for (const text of texts('year')) year = +text;
    const dates = texts('date', 'gregorian', 'day').map(dateIn).filter(Boolean);
    if (!dates.length && texts('day').length && !columns.some(({heading, role}) => heading && role === 'date')) dates.push(...texts('number').map(dateIn));
    const whole = dates.find(date => date?.month), date = whole ?? dates[0];
    // Under a month's title, 1-5 may be five days.
    const unsure = whole ? whole.numeric && !whole.year && month && month !== whole.month : !date || !month || isHijri || dates.some(({day}) => day !== date.day);
    if (unsure) throw {error: 'table_date', values: [place]};
    days.push({...date, month: date.month ?? month, year: date.year ?? year, place, times});
  });
  return days;
}

// Rows run by the day, which shows where the day stands in 01/02/26.
function inOrder(days) {
  const short = days.filter(date => date.short), numeric = days.filter(date => date.numeric);
  if (changes(short, 'year') > changes(short, 'day')) for (const date of short) [date.day, date.year] = [date.year % 100, date.day + 2000];
  else if (changes(numeric, 'month') > changes(numeric, 'day')) for (const date of numeric) [date.day, date.month] = [date.month, date.day];
}

function column(minutes) {
  const signs = minutes.map((minute, at) =>
    minute === undefined ? '-' : STEPS[minute - minutes[at - 1] + 12] ?? pad(minute / 60 | 0) + pad(minute % 60));
  const paired = ([first, second]) => STEPS[5 * STEPS.indexOf(first) + STEPS.indexOf(second) - 60].toUpperCase();
  return signs.join('').replace(/-+$/, '').replace(/[k-o]{2}/g, paired) || '-';
}

export const entriesOf = days => [...new Set(Object.keys(days).map(date => date.slice(0, 7)))].map(month =>
  [month, ...TIMES.map(name => column(Array.from({length: 31}, (_, at) => days[`${month}-${pad(at + 1)}`]?.times[name])))].join(' '));

// `days` has each row by its ISO date, in the year 0000 if the table is for every year.
export function readTable(sheets, {asar, zone_rule}, thisYear) {
  const unread = new Set(sheets.filter(sheet => sheet.hidden).map(sheet => sheet.name));
  const rows = sheets.flatMap(sheet => daysIn(sheet, asar, unread)), days = {};
  if (!rows.length) throw {error: 'table_layout'};
  inOrder(rows);
  const isWhole = new Set(rows.map(row => row.month)).size === 12;
  const unsaid = isWhole && !zone_rule.includes(',') && !rows.some(row => row.year) ? 0 : thisYear;
  let last = '';
  for (const row of rows) {
    const year = row.year ?? unsaid, date = `${pad(year, 4)}-${pad(row.month)}-${pad(row.day)}`;
    const isReal = new Date(Date.UTC(year || 2000, row.month - 1, row.day)).getUTCMonth() === row.month - 1;
    if (!isReal && !row.year && date.endsWith('02-29')) continue;
    if (!isReal || date <= last) throw {error: 'table_date', values: [row.place]};
    days[last = date] = row;
  }
  if (days['0000-02-28']) days['0000-02-29'] ??= days['0000-02-28'];
  return {entries: entriesOf(days), days, unread: [...unread]};
}
