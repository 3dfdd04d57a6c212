// After a sidang isbat the takmir picks the date that was announced; the clock stores the difference.

import {el, help, icon, labelled} from './dom.js';
import {draft, edit} from './draft.js';
import {choice, range, ruleOf} from './fields.js';
import {ask, button} from './frame.js';
import {previewed} from './preview.js';
import {hijriDate, hijriMonth, longDate, t} from './words.js';

const daysLater = days => days ? t(days < 0 ? 'days_earlier' : 'days_later', Math.abs(days)) : t('as_calendar');

export function isbatForm() {
  const [, , most, [, {days: [, [, earliest, latest]]}]] = ruleOf('hijri_moves');
  const isFor = ({year, month}) => move => move.year === year && move.month === month;
  const setMove = ({year, month}, days) => {
    const others = draft.hijri_moves.filter(move => !isFor({year, month})(move));
    edit('hijri_moves', (days === null ? others : [...others, {year, month, days}]).slice(-most));
  };
  const monthButton = month => {
    const moved = (Date.parse(month.actual) - Date.parse(month.start)) / 864e5;
    const pick = async () => {
      const days = await ask(el('h2', t('month_starts', hijriMonth(month))),
        ...range(earliest, latest).map(days => [days, [longDate(month.start, days), el('small', daysLater(days))], days === moved ? '.main' : '']),
        [undefined, t('back'), '.quiet']);
      // A month that another's move has pushed needs a move of its own to stay where it was.
      if (days !== undefined) setMove(month, days || (moved && !draft.hijri_moves.some(isFor(month)) ? 0 : null));
    };
    return el('button', {onclick: pick},
      el('span', '1 ' + hijriMonth(month), el('small', longDate(month.actual)), moved !== 0 && el('small', daysLater(moved))), icon('next'));
  };
  const otherMove = move => el('', el('small', `1 ${hijriMonth(move)}: ${daysLater(move.days)}`), button('remove', () => setMove(move, null), '.danger'));
  return previewed(({months}) => [
    el('.stack.list.found', months.map(monthButton)),
    draft.hijri_moves.filter(move => !months.some(isFor(move))).map(otherMove),
  ], {keep: true});
}

// A higher date is an earlier month, so the stored sign would read backwards beside the list.
export function shiftField() {
  const [, low, high] = ruleOf('hijri_shift_days');
  return labelled('hijri_shift_days', choice('hijri_shift_days', range(low, high).reverse().map(days => [days, daysLater(-days)])));
}

export const hijriToday = () => previewed(({date, hijri_now}) =>
  el('section.centre', el('', el('small', longDate(date)), el('p.big', hijriDate(hijri_now)), help('hijri_turns'))));
