// The days that the mosque's own table covers.

import {TIMES} from 'built';
import {live, note} from './dom.js';
import {saved} from './draft.js';
import {clockNow} from './status.js';
import {isoAt, longDate, t} from './words.js';

const WARNING_DAYS = 30;
export const dateIn = days => isoAt((clockNow() ?? Date.now()) + days * 864e5).slice(0, 10);
export const forEveryYear = entries => entries[0] < '1';

// A sign for each day of the month, `-` where it has no time.
export const signs = (entry, time) => entry.split(' ')[1 + TIMES.indexOf(time)].replace(/\d{4}/g, 'm').replace(/[A-Y]/g, 'mm');
export const datesOf = entries => entries.flatMap(entry =>
  [...signs(entry, 'zuhur')].flatMap((sign, at) => sign === '-' ? [] : `${entry.slice(0, 7)}-${`${at + 1}`.padStart(2, 0)}`));

// Once today is not in the table, and for a month before.
export const tableWarning = () => live(() => {
  const dates = datesOf(saved.timetable), from = forEveryYear(saved.timetable) ? 4 : 0;
  const lacking = Array.from({length: WARNING_DAYS + 1}, (_, days) => dateIn(days))
    .find(date => !dates.some(known => known.slice(from) === date.slice(from)));
  return dates.length > 0 && lacking && note('warn', lacking === dateIn(0) ? t('table_ended') : t('table_ending', longDate(lacking)));
});
