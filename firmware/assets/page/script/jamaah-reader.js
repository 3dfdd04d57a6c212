// A sheet's jama'ah columns under plain prayer names, and no other times, for table-reader.js to read.

import {TIMES} from 'built';
import SPELLINGS from '../../spellings.json';
import {minuteIn, says} from './table-reader.js';

const PRAYERS = TIMES.filter(name => !['imsak', 'terbit', 'dhuha'].includes(name));
const isTime = text => text.length > 2 && minuteIn(text) >= 0;
const isJamaah = (text = '') => says(text, SPELLINGS.congregation);
const nameIn = text => TIMES.find(name => says(text, SPELLINGS.times[name]));

// For each column: its prayer if it is kept, false if it holds other times, or else undefined.
function columnsOf(row, above = [], below = []) {
  const twoRows = !below.some(isTime), spanned = above.filter(Boolean).length > 1;
  let prayer, over = '';
  const columns = Array.from({length: Math.max(row.length, below.length)}, (_, at) => {
    const own = row[at] ?? '', under = twoRows && below[at] || '';
    over = spanned && above[at] || over;
    const goesOn = own ? own.split(/\s+/).length < 2 && (isJamaah(own) || says(own, SPELLINGS.start)) : under;
    prayer = nameIn(own) ?? (goesOn ? prayer : undefined);
    return prayer && {prayer, jamaah: [own, under, over.length < 20 ? over : ''].some(isJamaah)};
  });
  const marked = columns.some(column => column?.jamaah);
  return {
    twoRows: twoRows && below.some(isJamaah),
    names: columns.map(column => column && column.jamaah === marked && PRAYERS.includes(column.prayer) && column.prayer),
  };
}

export function jamaahSheet(sheet) {
  const rows = Array.from(sheet.rows, cells => Array.from(cells ?? [], cell => cell ?? ''));
  let names = [], skipped = -1;
  const carried = [];
  const kept = rows.map((row, index) => {
    if (row.filter(nameIn).length > 2 && !row.some(isTime)) {
      const found = columnsOf(row, rows[index - 1], rows[index + 1]);
      // A column such as Maghrib's may only ever say "at sunset".
      names = found.names.map((name, at) => name && rows.slice(index).some(later => isTime(later[at] ?? '')) && name);
      skipped = found.twoRows ? index + 1 : -1;
      return names.map((name, at) => name === undefined ? row[at] ?? '' : name || 'x');
    }
    return row.map((text, at) => {
      if (names[at] === undefined) return text;
      if (index === skipped || (!names[at] && /\d/.test(text) && isTime(text))) return '';
      if (/^\s*("|''|[”“〃]|,,)\s*$/.test(text)) return carried[at] ?? text;
      return isTime(text) ? carried[at] = text : text;
    });
  });
  return {...sheet, rows: kept};
}

// A day that the table leaves blank, or leaves out, keeps the time before it, to the month's end.
export function carryOn(days) {
  const dates = Object.keys(days).sort(), filled = {};
  let times = {};
  for (let month = dates[0].slice(0, 7); month <= dates[dates.length - 1].slice(0, 7);) {
    for (let day = 1; day <= 31; day++) {
      const date = `${month}-${`${day}`.padStart(2, 0)}`;
      filled[date] = {times: times = {...times, ...days[date]?.times}};
    }
    const [year, number] = month.split('-').map(Number);
    month = `${`${year + (number === 12)}`.padStart(4, 0)}-${`${number % 12 + 1}`.padStart(2, 0)}`;
  }
  return filled;
}
