// The page's languages. WORDS comes from lang/*.toml.

import {WORDS} from 'built';

export let language = 'id';
export const setLanguage = name => language = name;

export const hasWord = key => key in WORDS[language];
export const t = (key, ...values) => (WORDS[language][key] ?? key).replace(/\{(\d)\}/g, (_, at) => values[at]);
export const nth = (key, at) => WORDS[language][key][at];
export const hijriMonth = ({year, month}) => `${nth('hijri_months', month - 1)} ${year}`;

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

export function explain({error, field, values = [], message}) {
  if (!hasWord('error_' + error)) return t('error_other', message);
  if (error === 'hijri_move') values = [hijriMonth({year: values[0], month: values[1]}), values[2]];
  if (error === 'zone_misfit') values = [values[0].replace(' or ', ' / ').replace('about ', '± ')];
  return t('error_' + error, ...values).replace('{field}', () => fieldName(field ?? ''));
}
