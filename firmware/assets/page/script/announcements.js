// The running text: up to ten announcements, each with optional dates and weekdays.

import {button, el, fill, folded, labelled} from './dom.js';
import {draft, draftChanged, edit, follow, valueAt} from './draft.js';
import {control, range, ruleOf, withLetterCheck} from './fields.js';
import {fieldName, nth, t} from './words.js';

function weekdayButtons(path) {
  return el('.row.days', {role: 'group', 'aria-label': t('on_weekdays')}, range(0, 6).map(day => {
    const chosen = () => valueAt(path).includes(day);
    const toggle = () => edit(path, range(0, 6).filter(other => other === day ? !chosen() : valueAt(path).includes(other)));
    const node = el('button', {onclick: toggle}, nth('weekdays_short', day));
    return follow(node, () => node.setAttribute('aria-pressed', chosen()));
  }));
}

function announcementCard(at, rules, remove) {
  const path = 'announcements.' + at;
  const {text, from, until, weekdays} = valueAt(path);
  const most = rules.text[1][1];
  const input = el('textarea', {name: path + '.text', rows: 3, maxlength: most, oninput: () => edit(input.name, input.value)}, text);
  const count = el('small');
  const date = key => labelled(key, control(`${path}.${key}`, rules[key][1], {value: null}));
  const when = folded('when_shown', el('.row', date('from'), date('until')),
    el('small', t('on_weekdays')), weekdayButtons(path + '.weekdays'));
  when.open = Boolean(from || until || weekdays.length);
  return el('section',
    withLetterCheck(el('label', fieldName(path), input,
      follow(count, () => fill(count, `${[...input.value].length} / ${most}`)))),
    when,
    button('remove', remove, '.danger'));
}

export function announcementsForm() {
  const [, , most, [, rules]] = ruleOf('announcements');
  const form = el('.stack');
  const change = action => () => {
    action(draft.announcements);
    render();
    draftChanged();
  };
  const render = () => fill(form,
    draft.announcements.map((_, at) => announcementCard(at, rules, change(list => list.splice(at, 1)))),
    draft.announcements.length < most
      ? button('add_announcement', change(list => list.push({text: '', from: null, until: null, weekdays: []})))
      : el('small', t('announcements_full', most)));
  render();
  return form;
}
