// Buttons for picking some days of the week, or of the Javanese market week.

import {el, follow} from './dom.js';
import {edit, valueAt} from './draft.js';
import {t} from './words.js';

export function weekdayButtons(path, names = 'weekdays_short', label = 'on_weekdays') {
  const chosen = () => valueAt(path) ?? [], days = t(names).split('|');
  return el(days.length === 7 ? '.days' : '.days.wide', {role: 'group', 'aria-label': t(label)}, days.map((name, day) => {
    const toggle = () => edit(path, [...days.keys()].filter(other => chosen().includes(other) !== (other === day)));
    const node = el('button', {onclick: toggle}, name);
    return follow(node, () => node.setAttribute('aria-pressed', chosen().includes(day)));
  }));
}
