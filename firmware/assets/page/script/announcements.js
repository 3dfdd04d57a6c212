// The running text: a list of announcements, each with optional dates and weekdays.

import {el, folded, follow, help, labelled} from './dom.js';
import {draft, edit, valueAt} from './draft.js';
import {control, panelText, range, ruleOf} from './fields.js';
import {button, sure} from './frame.js';
import {redraw} from './router.js';
import {nth, t} from './words.js';

// Given here, so that a save whose answer is lost and is sent again adds nothing twice.
const newId = () => 1 + Math.floor(Math.random() * 1e8);

function weekdayButtons(path) {
  return el('.days', {role: 'group', 'aria-label': t('on_weekdays')}, range(0, 6).map(day => {
    const chosen = () => valueAt(path)?.includes(day);
    const toggle = () => edit(path, range(0, 6).filter(other => other === day ? !chosen() : valueAt(path).includes(other)));
    const node = el('button', {onclick: toggle}, nth('weekdays_short', day));
    return follow(node, () => node.setAttribute('aria-pressed', chosen()));
  }));
}

function setAnnouncements(list) {
  edit('announcements', list);
  redraw();
}

function announcementCard({id, from, until, weekdays}, at, rules) {
  const path = 'announcements.' + at;
  const date = key => labelled(key, control(`${path}.${key}`, rules[key][1], {value: null}));
  const when = folded('when_shown', date('from'), date('until'), help('on_weekdays'), weekdayButtons(path + '.weekdays'));
  when.open = Boolean(from || until || weekdays.length);
  const remove = async () => {
    const {text} = valueAt(path);
    if (text && !await sure([el('h2', t('remove_sure')), el('p', text)], 'remove')) return;
    setAnnouncements(draft.announcements.filter(other => other.id !== id));
  };
  return el('section', panelText(path + '.text', rules.text[1][1], 3), when, button('remove', remove, '.danger'));
}

export function announcementsForm() {
  const [, , most, [, rules]] = ruleOf('announcements');
  const add = () => setAnnouncements([...draft.announcements, {id: newId(), text: '', from: null, until: null, weekdays: []}]);
  return [
    draft.announcements.map((announcement, at) => announcementCard(announcement, at, rules)),
    draft.announcements.length < most ? button('add_announcement', add) : el('small', t('announcements_full', most)),
  ];
}

export function dropEmptyAnnouncements() {
  const written = draft.announcements.filter(({text}) => text.trim());
  if (written.length < draft.announcements.length) setAnnouncements(written);
}
