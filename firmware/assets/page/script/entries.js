// What the lists of rules, bells and playlists share: each entry folds into a line that describes it.

import {caption, el, live} from './dom.js';
import {draft, edit} from './draft.js';
import {ruleOf} from './fields.js';
import {button} from './frame.js';
import {redraw} from './router.js';
import {nth, t} from './words.js';

let opened;  // the path of the entry that was last added or moved

export const beside = (key, input) => el('label.beside', caption(key), input);
export const weekdayNames = days => days.length < 7 && days.map(day => nth('weekdays_short', day)).join(' ');

// `form(path, rules)` gives an entry's controls, `line(entry)` its summary, and `fresh(last)` a new one.
export function entryList(key, {form, line, fresh, adding, ordered}) {
  const [, , most, [, rules]] = ruleOf(key), list = draft[key];
  const put = (next, at) => {
    opened = `${key}.${at}`;
    edit(key, next);
    for (const fold of document.querySelectorAll('details')) fold.open = false;
    redraw();
  };
  const without = at => list.filter((_, other) => other !== at);
  const defaults = Object.fromEntries(Object.entries(rules).map(([name, [initial]]) => [name, initial]));
  const entry = (_, at) => el('details', {open: opened === `${key}.${at}`},
    live(() => draft[key][at] && `${at + 1}. ${line(draft[key][at])}`, 'summary'),
    el('.stack', form(`${key}.${at}`, rules), el('.row',
      ordered && at > 0 && button('move_up', () => put([...list.slice(0, at - 1), list[at], ...without(at).slice(at - 1)], at - 1)),
      button('remove', () => put(without(at)), '.danger'))));
  const add = () => put([...list, JSON.parse(JSON.stringify({...defaults, ...fresh(list[list.length - 1])}))], list.length);
  return [list.map(entry), list.length < most ? button(adding, add) : el('small', t('list_full', most))];
}
