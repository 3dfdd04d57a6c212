// The page's languages. WORDS comes from [page] in lang/*.toml, in the order of WORD_KEYS.

import {LANGUAGES, WORDS, WORD_KEYS} from 'built';
import {session} from './session.js';

const tables = [{WORDS, WORD_KEYS}];
export let language, words;

// A clock with only seven-segment digits has its own wording for some keys.
let prefix = '';
export const wordForDigits = only => prefix = only ? 'digits_' : '';

export function setLanguage(name) {
  language = session.language = name in LANGUAGES ? name : Object.keys(WORDS)[0];
  words = new Map(tables.flatMap(({WORDS, WORD_KEYS}, at) => {
    // The first language stands in until another has been fetched.
    const texts = (at ? WORDS[language] : Object.values(WORDS)[0])?.split('\n');
    return !texts ? [] : WORD_KEYS.split(' ').map((key, at) => [key, texts[at]]);
  }));
}

export function addWords(table) {
  tables.push({WORD_KEYS, ...table}); // another language's first words have the same keys
  setLanguage(language);
}

export const hasWord = key => words.has(key);
export const t = (key, ...values) => (words.get(prefix + key) ?? words.get(key) ?? key).replace(/\{(\d)\}/g, (_, at) => values[at]);
export const nth = (key, at) => t(key).split('|')[at];
export const hijriMonth = ({year, month}) => `${nth('hijri_months', month - 1)} ${year}`;
export const hijriDate = ([year, month, day]) => `${day} ${hijriMonth({year, month})}`;
export const phoneOffsetS = () => -60 * new Date().getTimezoneOffset();
export const isoAt = (unixMs, offsetS = phoneOffsetS()) => new Date(unixMs + offsetS * 1000).toISOString();
export const timeAt = (unixMs, offsetS) => isoAt(unixMs, offsetS).slice(11, 19);

// Phones call Sunday "Minggu"; a mosque says "Ahad".
export function longDate(iso, laterDays = 0) {
  const date = new Date(Date.parse(iso) + laterDays * 864e5);
  const weekday = nth('weekdays', (date.getUTCDay() + 6) % 7);
  return `${weekday}, ${date.getUTCDate()} ${nth('months', date.getUTCMonth())} ${date.getUTCFullYear()}`;
}

export function duration(seconds) {
  const [size, unit] = [[86400, 'd'], [3600, 'h'], [60, 'min']].find(([size]) => seconds >= 2 * size) ?? [1, 's'];
  return t('unit_' + unit, Math.round(seconds / size));
}

// "announcements.2.text" reads "Informasi 3".
export function fieldName(path) {
  const [key, part] = path.split('.');
  return [t(key), part && (isNaN(part) ? t(part) : +part + 1)].filter(Boolean).join(' ');
}

export const optionName = (key, name) => hasWord(`${key}_${name}`) ? t(`${key}_${name}`) : name;

// The values of a refusal or a remark that don't read well as they are.
const WORDED = {
  hijri_move: ([year, month, otherYear, otherMonth]) => [hijriMonth({year, month}), hijriMonth({year: otherYear, month: otherMonth})],
  zone_misfit: ([zones]) => [zones.replace(' or ', ' / ').replace('about ', '± ')],
  ...Object.fromEntries(['missing', 'order', 'slip', 'hour', 'sun'].map(fault => ['table_' + fault, ([date, time]) => [longDate(date), t(time)]])),
  ...Object.fromEntries('outside_prayer outside_morning cut_by_prayer over_prayer same_as_bell rule_unused'.split(' ').map(code =>
    [code, ([date, , ...others]) => [longDate(date), others.map(number => ', ' + number).join('')]])),
  not_a_friday: ([date]) => [longDate(date)],
  not_tarawih: ([date]) => [longDate(date)],
  rota_weekday: ([row, date]) => [row, longDate(date)],
  from_next_time: ([prayer]) => [t(prayer)],
  not_always: ([days, ...dates]) => [days, dates.map((date, at) =>
    date === dates[at - 1] ? '' : (at % 2 ? ' – ' : '\n') + longDate(date).split(', ')[1]).join('')],
};

export function explain({error, field, values = [], message}) {
  if (!hasWord('error_' + error)) return t('error_other', message);
  const line = error === 'bad_file' && values.length ? ' ' + t('at_line', ...values) : '';
  return t('error_' + error, ...WORDED[error]?.(values) ?? values).replace('{field}', () => fieldName(field ?? '')) + line;
}

setLanguage(session.language);
