// A rota as people paste or type it, as the rows of `officers` or `tarawih_officers`.

import SPELLINGS from '../../spellings.json';
import {textSheets} from './sheets.js';

export const ROLES = {officers: ['khatib', 'imam', 'muadzin', 'bilal'], tarawih_officers: ['imam', 'speaker']};
export const PASARAN = ['legi', 'pahing', 'pon', 'wage', 'kliwon'];
export const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const MOST_LETTERS = 40, MOST_CHARACTERS = 50000, FRIDAY = 5, DAY_MS = 864e5;
const ROLE_FORMS = {
  khatib: 'kh?[ao]t+h?[ie]+b|khutbah|preacher',
  imam: 'imam',
  muadzin: 'mu[ae]+[dzt]+h?[ie]n|ad?[zh]+an',
  bilal: 'bilal|mur[ao][qk]+iy?',
  speaker: '(pen)?ceramah|kultum|speaker|pemateri|narasumber|tausi?y?ah|tazkirah|dai|muballigh?|mubaligh?|talk',
};
const PASARAN_FORMS = ['legi|u?manis', 'pah?ing', 'pon', 'wage', 'ka?liwon'];
const WEEKDAY_FORMS = ['senin|isnin|mon(day)?', 'selasa|tue(s|sday)?', 'rabu|wed(nesday)?', 'kh?amis|thu(rs?|rsday)?',
  'jum+u?a*[th]?|fri(day)?', 'sabtu|sat(urday)?', 'ahad|minggu|sun(day)?'];
const ORDINALS = ['pertama|satu|i|first', '(ke)?(dua)|ii|second', '(ke)?tiga|iii|third', '(ke)?empat|iv|fourth', '(ke)?lima|v|fifth'];
const WEEK = 'minggu|pekan|week', NIGHT = 'malam|night|r[ao]m[ao][dz]h?[ao]n|tarawih', ALWAYS = '(se)?tiap|semua|every|each|all';
const FILLERS = `${WEEK}|${NIGHT}|${ALWAYS}|${SPELLINGS.date}|hari|day|ke|the|of|st|nd|rd|th|h|bulan|month|jemuah`;
const WHEN_HEADINGS = `${WEEK}|${NIGHT}|${SPELLINGS.date}|${SPELLINGS.day}|${SPELLINGS.gregorian}|${WEEKDAY_FORMS[4]}|pasaran|weton|waktu|kapan|bila|when`;
const DEGREE = /^((S|M|A|B|Ph)\. ?[A-Z][A-Za-z.]{0,6}|Lc\.?|[SM][A-Z]{1,2}\.?|[SM](Ag|Pd|Si|Sos|Hum|Kom)I?|PhD)$/;

const TITLES = /^(.+?) (?=(?:Ust\w*|K\.? ?H|H|Drs?|Prof|Bpk|Bapak|Pak|K[yi]ai|Gus|Habib|Sdr|Tgk|Buya|Sheikh)\b\.? ?\p{L})/u;
const AND = /\s*[,&]\s*|\s(?:dan|and)\s/i, TO = /\s*[-–]\s*|\s(?:s\/d|s\.d\.?|sampai|hingga|to)\s/i;
const JOINS = /\s(?:dan|and|s\/d|s\.d\.?|sampai|hingga|to)\s/gi;
const HIJRI_BESIDE = /(\d{4})(?: ?M\.?)? ?[/(–-] ?\d\d? [\p{L}'’ ]+ 14\d\d(?: ?H\.?)?\)?/u;
const DITTO = /^(["”“〃]|''|-"-|sda\.?|s\.d\.a\.?|idem|ditto)$/i;

const words = text => text.toLowerCase().normalize('NFKD').replace(/\p{M}|\p{Cf}|['’‘`ʼʿ]/gu, '').match(/[a-z]+|\d+/g) ?? [];
const is = (word, form) => RegExp(`^(${form})$`).test(word);
const says = (text, form) => words(text).some(word => is(word, form));
const which = (text, forms) => forms.findIndex(form => says(text, form));
const refusal = (error, ...values) => ({error: 'rota_' + error, values});

// "Imam & Khatib" is both. "Imam Syafi'i" is a man.
function rolesIn(text) {
  const known = `${Object.values(ROLE_FORMS).join('|')}|${WEEKDAY_FORMS[4]}|nama|name|dan|and|petugas|sh?[ao]l[ao]t|tarawih|witir|utama`;
  return words(text).every(word => is(word, known)) ? Object.keys(ROLE_FORMS).filter(role => says(text, ROLE_FORMS[role])) : [];
}

// False for a cell with any word that no date has.
const tellsTime = text => words(text).length > 0 && words(text.replace(JOINS, ' ')).every(word =>
  is(word, [FILLERS, '\\d+', ...PASARAN_FORMS, ...WEEKDAY_FORMS, ...ORDINALS, ...SPELLINGS.months].join('|')))
  && (/\d/.test(text) || which(text, SPELLINGS.months) < 0);

function cellsOf(text) {
  const lines = text.split(/\r\n?|\n/), often = mark => lines.filter(line => line.includes(mark)).length;
  const mark = [...'\t;|'].find(mark => often(mark) > often(',') / 2);
  // In a message, a dash parts them too, as do a list's number and the colon after a day.
  const typed = cell => cell.replace(/[*_•]|^- /g, '').trim().replace(HIJRI_BESIDE, '$1').replace(/^(\d\d?)[.)] /, '$1\t')
    .replace(/^(\d+\t)?([^:]+): /, (all, number = '', start) => tellsTime(start) ? `${number}${start}\t` : all)
    .replace(TITLES, (all, start) => tellsTime(start) && /\d|\w{3}/.test(start) && !/[\t–-]$/.test(start) ? start + '\t' : all).split(/\t| [-–] /);
  return textSheets(text, mark ?? ',')[0].rows.map(cells => {
    const joined = [];
    for (const cell of mark && cells.length > 1 ? cells : cells.flatMap(typed)) {
      const last = joined[joined.length - 1], plain = cell.replace(/\s+/g, ' ').replace(/""/g, '"').trim().replace(/^[-–]+$/, '').replace(HIJRI_BESIDE, '$1');
      if (!mark && last && (DEGREE.test(plain) || (/^20\d\d$/.test(plain) && /\d/.test(last)))) joined[joined.length - 1] += ', ' + plain;
      else joined.push(plain);
    }
    return joined;
  });
}

// A date is read day first, or else month first; one with no year takes the nearest that suits.
function dateIn(text, {friday, today, monthFirst, year: titled}) {
  let numbers = text.match(/\d+/g)?.map(Number) ?? [];
  const named = which(text, SPELLINGS.months) + 1;
  if (numbers.length === 1 && numbers[0] > 3e4) return new Date((numbers[0] - 25569) * DAY_MS);
  if (numbers[0] > 1999) numbers = numbers.slice(0, 3).reverse();
  else if (monthFirst && !named) numbers.unshift(...numbers.splice(1, 1));
  if (named) numbers.splice(1, 0, named);
  const [day, month, year] = numbers, now = new Date(today).getUTCFullYear();
  if (numbers.length > 3) return;
  const dates = (year ? [year % 2000 + 2000] : titled ? [titled, titled + 1] : [now - 1, now, now + 1])
    .map(year => new Date(Date.UTC(year, month - 1, day))).filter(date => date.getUTCDate() === day && date.getUTCMonth() === month - 1);
  const coming = dates.filter(date => year || titled || date > Date.parse(today) - (friday ? 366 : 60) * DAY_MS);
  return coming.find(date => friday && date.getUTCDay() === FRIDAY) ?? coming[0];
}

// "Malam 1-10", "Minggu 1 dan 3", "Legi, Pon" or "Senin s/d Rabu", as a text for each day; or nothing.
function severalIn(text, heading, friday) {
  const spans = text.replace(/\bke-/gi, 'ke ').split(AND).map(part => part.split(TO)), pieces = spans.flat();
  if (pieces.length < 2 || spans.some(span => span.length > 2) || which(text, SPELLINGS.months) >= 0 || !tellsTime(text)) return;
  const counted = says(`${text} ${heading}`, friday ? `ke|${WEEK}` : NIGHT), eve = words(text)[0] === 'malam';
  const number = piece => piece.match(/\d+/g)?.length === 1 ? (counted ? piece.match(/\d+/)[0] - 1 : -1) : which(piece, ORDINALS);
  const day = piece => /\d/.test(piece) ? -1 : which(piece, friday ? PASARAN_FORMS : WEEKDAY_FORMS);
  const [placeOf, nameOf] = pieces.every(piece => number(piece) >= 0) ? [number, at => `ke ${at + 1}`]
    : [day, at => friday ? PASARAN[at] : `${eve ? 'malam ' : ''}${WEEKDAYS[at]}`];
  const ends = spans.map(span => [placeOf(span[0]), placeOf(span[span.length - 1])]);
  if (ends.some(([first, last]) => first < 0 || last < first || last > 30) || pieces.slice(1).some(piece => !eve && says(piece, 'malam'))) return;
  return ends.flatMap(([first, last]) => Array.from({length: last - first + 1}, (_, at) => nameOf(first + at)));
}

// An entry for each day that it names.
function spread(entry, friday) {
  const lists = entry.cells.map(([text, heading]) => severalIn(text, heading, friday)), at = lists.findIndex(Boolean);
  return at < 0 ? [entry] : lists[at].map(text => ({...entry, cells: entry.cells.map((cell, other) => other === at ? [text, ''] : cell)}));
}

// `cells` are [text, heading]. Of all that they say, the most exact.
function whenIn(cells, row, context) {
  const {friday, month} = context, found = [], said = cells.map(([text]) => text).join(' ');
  // Several days that `spread` could not part must not pass for one.
  const unheaded = cells.filter(([, heading]) => !heading).map(([text]) => text).join(' ');
  if (said.search(JOINS) >= 0 || /\d\s*[-–&]\s*\d+ +\p{L}{3}/u.test(cells.map(([text]) => text).join('|'))
    || (friday ? PASARAN_FORMS : WEEKDAY_FORMS).filter(form => says(unheaded, form)).length > 1 + (!friday && says(unheaded, 'malam'))) throw refusal('day', row, said);
  for (let [text, heading] of cells) {
    if (!tellsTime(text)) {
      found[6] ??= text;
      continue;
    }
    const numbers = text.match(/\d+/g) ?? [], counted = says(`${text} ${heading}`, `${NIGHT}|ke|${WEEK}`);
    const bare = numbers.length === 1 && which(text, SPELLINGS.months) < 0 && numbers[0] < 3e4;
    if (bare && !counted && says(heading, `${SPELLINGS.date}|${SPELLINGS.gregorian}`)) {
      found[1] ??= month ? `${numbers[0]} ${month}` : '';
    } else if (bare || (!friday && says(text, NIGHT) && numbers[1] > 1400 && numbers[1] < 1600)) {
      found[says(heading, SPELLINGS.number) ? 5 : friday ? 3 : 0] ??= String(+numbers[0]);
    } else if (numbers.length) found[1] ??= text;
    const pasaran = which(text, PASARAN_FORMS), weekday = which(text, WEEKDAY_FORMS), ordinal = which(text, ORDINALS);
    if (friday && pasaran >= 0) found[2] ??= PASARAN[pasaran];
    if (ordinal >= 0) found[friday ? 3 : 0] ??= String(ordinal + 1);
    // "Malam Jumat" is Thursday's evening.
    if (!friday && weekday >= 0) found[4] ??= WEEKDAYS[(weekday + 7 - (words(text)[0] === 'malam')) % 7];
    if (says(text, ALWAYS)) found[7] = '';
  }
  const kind = found.findIndex((value, at) => value !== undefined && !(friday && at === 5));
  const when = found[kind];
  // What can't be read may be the date, so nothing less exact stands in for it.
  if (kind < 0 || (kind > 1 && found[6]) || (kind !== 1 && +when > (friday ? 5 : 30)) || when === '0') throw refusal('day', row, said);
  if (kind !== 1) return when;
  const date = when && dateIn(when, context);
  if (!date) throw refusal('day', row, said);
  if (friday && date.getUTCDay() !== FRIDAY) throw refusal('weekday', row, date.toISOString().slice(0, 10));
  return date.toISOString().slice(0, 10);
}

function entriesIn(table, key, context) {
  const roles = ROLES[key], entries = [], unread = new Set();
  let headings, open;
  const begin = (row, cells) => entries.push(open = {row, cells, month: context.month, year: context.year, names: {}});
  const name = (row, given, text) => {
    if ([...text].length > MOST_LETTERS) throw refusal('long', row, text, MOST_LETTERS);
    if (/^\d\d? /.test(text) && which(text, SPELLINGS.months) >= 0) throw refusal('cells', row);  // a date, run into the name
    for (const role of given) {
      if (!roles.includes(role)) unread.add(text);
      else if (open.names[role]) throw refusal('cells', row);
      else if (!(open.names[role] = DITTO.test(text) ? entries[entries.length - 2]?.names[role] : text) && text) throw refusal('cells', row);
    }
  };
  const title = text => {
    const month = words(text).filter(word => is(word, SPELLINGS.months.join('|')));
    context.month = month.length === 1 ? month[0] : month.length ? '' : context.month;
    context.year = +text.match(/\b20\d\d\b/)?.[0] || context.year;
  };
  for (const [at, cells] of table.entries()) {
    const row = at + 1, filled = cells.filter(Boolean);
    const labelled = filled.map(cell => cell.match(/^(.+?) ?[:=] ?(.*)/)).map(match => match && rolesIn(match[1]).length > 0 && match);
    if (!filled.length) continue;
    if (labelled.some(Boolean)) {
      const days = filled.filter((_, at) => !labelled[at] && !(at === 0 && /^\d\d?$/.test(filled[0]) && open && !tellsTime(filled[1])));
      if (days.length || !open) begin(row, days.length ? days.map(text => [text, '']) : [['every', '']]);
      for (const [, label, text] of labelled.filter(Boolean)) name(row, rolesIn(label), text);
    } else if (filled.length > 1 && filled.some(cell => rolesIn(cell).length) && !filled.some(cell => /\d/.test(cell) && tellsTime(cell))) {
      headings = cells;
    } else if (filled.length === 1 && !(tellsTime(filled[0]) && !/^\D*20\d\d\D*$/.test(filled[0]))) {
      if (/\d/.test(filled[0]) && tellsTime(words(filled[0]).slice(0, 2).join(' ')) && words(filled[0]).some(word => /^\d\d?$/.test(word))) throw refusal('cells', row);
      if (entries.length) unread.add(filled[0]);
      title(filled[0]);
    } else if (headings) {
      if (cells.slice(headings.length).some(Boolean)) throw refusal('cells', row);
      const columns = cells.map((text, at) => [text, headings[at]]).filter(([text]) => text);
      const others = columns.filter(([, heading]) => !rolesIn(heading).length);
      for (const [text, heading] of others) if (says(heading, SPELLINGS.month) && !/\b\d\d?\b/.test(text)) title(text);
      const days = others.filter(([text, heading]) => heading ? says(heading, `${WHEN_HEADINGS}|${SPELLINGS.number}`) && !says(heading, 'hp|wa|telp|hijri\\w*') : tellsTime(text));
      for (const [, heading] of others) if (!says(heading, `${WHEN_HEADINGS}|${SPELLINGS.number}|${SPELLINGS.month}`)) unread.add(heading);
      begin(row, days);
      for (const [text, heading] of columns) {
        if (rolesIn(heading).some(role => roles.includes(role))) name(row, rolesIn(heading).filter(role => roles.includes(role)), text);
        else if (rolesIn(heading).length) unread.add(heading);
      }
    } else {
      const first = cells.findIndex(Boolean), count = cells.slice(first).findIndex(cell => !tellsTime(cell));
      const days = count < 0 ? filled : cells.slice(first, first + count), names = cells.slice(first + days.length);
      if (!days.length && !entries.length && table.slice(row).some(cells => cells.some(cell => rolesIn(cell.split(':')[0]).length))) {
        title(filled.join(' '));
        continue;
      }
      if (names.slice(roles.length).some(Boolean)) throw refusal('cells', row);
      // Before a day, a bare number only counts the rows.
      begin(row, (days.length ? days : filled.slice(0, 1)).map((text, at) => [text, !at && days.length > 1 && /^\d\d?$/.test(text) ? 'no' : '']));
      names.forEach((text, at) => text && name(row, [roles[at]], text));
    }
  }
  return {entries, unread};
}

// Gives {rows, unread}, the latter being what was passed over. `today` is ISO.
export function readRota(text, key, today) {
  if (text.length > MOST_CHARACTERS) throw {error: 'too_big'};
  let table = cellsOf(text);
  const across = table.findIndex(cells => cells.filter(tellsTime).length > 2);
  if (across >= 0 && table.slice(across + 1).filter(cells => cells.some(Boolean)).every(cells => rolesIn(cells[0]).length) && table[across + 1]?.[1]) {
    const rows = table.slice(across);  // the days run across, and the roles down
    table = rows[0].map((_, at) => rows.map((cells, row) => at || row ? cells[at] ?? '' : 'hari'));
  }
  const friday = key === 'officers', {entries, unread} = entriesIn(table, key, {});
  const isNamed = ({names}) => Object.values(names).some(Boolean), named = entries.filter(isNamed).flatMap(entry => spread(entry, friday));
  for (const entry of entries) if (!isNamed(entry)) unread.add(entry.cells.map(([text]) => text).join(' '));
  if (!named.length) throw refusal('empty');
  const days = monthFirst => named.map(({cells, row, month, year}) => whenIn(cells, row, {friday, today, monthFirst, month, year}));
  let whens;
  try {
    whens = days(false);
  } catch (error) {
    try {
      whens = days(true);
    } catch {
      throw error;
    }
  }
  whens.forEach((when, at) => {
    if (whens.indexOf(when) < at) throw refusal('twice', named[at].row, named[whens.indexOf(when)].row);
  });
  const rows = named.map(({names}, at) => {
    const row = [whens[at], ...ROLES[key].map(role => names[role] ?? '')];
    while (!row[row.length - 1]) row.pop();
    return row;
  });
  return {rows, unread: [...unread].filter(Boolean)};
}
