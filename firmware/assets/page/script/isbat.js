// After a sidang isbat the takmir picks the date that was announced; the clock stores the difference.

import {button, el} from './dom.js';
import {draft, edit} from './draft.js';
import {range, ruleOf, select, signed} from './fields.js';
import {previewed} from './preview.js';
import {hijriMonth, longDate, t} from './words.js';

export function isbatForm() {
  const [, , most, [, {days: [, [, earliest, latest]]}]] = ruleOf('hijri_moves');
  const isFor = ({year, month}) => move => move.year === year && move.month === month;
  const setMove = ({year, month}, days) => {
    const others = draft.hijri_moves.filter(move => !isFor({year, month})(move));
    edit('hijri_moves', (days ? [...others, {year, month, days}] : others).slice(-most));
  };
  const monthField = month => {
    const options = range(earliest, latest).map(days =>
      [days, longDate(month.start, days) + (days ? ` (${signed(days)})` : '')]);
    const moved = draft.hijri_moves.find(isFor(month))?.days ?? 0;
    return el('label', t('month_starts', hijriMonth(month)),
      select(`hijri_moves.${month.year}.${month.month}`, options, moved, days => setMove(month, days)));
  };
  const otherMove = move => {
    const node = el('', el('small', `1 ${hijriMonth(move)}: ${t('unit_d', signed(move.days))}`),
      button('remove', () => (setMove(move, 0), node.remove()), '.danger'));
    return node;
  };
  return previewed(({months}) => [
    months.map(monthField),
    draft.hijri_moves.filter(move => !months.some(isFor(move))).map(otherMove),
  ], {hijri_moves: []});
}

export const hijriToday = () => previewed(({date, hijri: [year, month, day]}) =>
  el('section.centre', el('', el('small', longDate(date)), el('p.big', `${day} ${hijriMonth({year, month})}`),
    el('small', t('hijri_turns')))));
