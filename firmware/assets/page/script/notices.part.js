// Texts that show at chosen times: announcements, urgent notices and cash reports.

import {amountOf, readCash} from './cash-reader.js';
import {weekdayButtons} from './days.js';
import {card, el, folded, help, labelled, live} from './dom.js';
import {draft, edit, typed, valueAt} from './draft.js';
import {choice, control, panelText, range, ruleOf, scratch} from './fields.js';
import {button, sure} from './frame.js';
import {askPreview} from './preview.js';
import {redraw} from './router.js';
import {clockNow} from './status.js';
import {isoAt, nth, t} from './words.js';

const FRIDAY = 4, MOST_URGENT = 3, MOST_UNFOLDED = 4;
const URGENT_HOURS = [2, 6, 24], USUAL_HOURS = 6;
const CURRENCIES = {kemenag: 'Rp', muhammadiyah: 'Rp', jakim: 'RM'};

// Given here, so that a save whose answer is lost and is sent again adds nothing twice.
const newId = () => 1 + Math.floor(Math.random() * 1e8);
const rulesOf = key => ruleOf(key)[3][1];

function setList(key, list) {
  edit(key, list);
  redraw();
}

// The controls of one entry, by the names of its fields.
function entryOf(key, at) {
  const path = name => `${key}.${at}.${name}`, rules = rulesOf(key);
  const input = name => control(path(name), rules[name][1], {value: rules[name][0] === null ? null : undefined, text: t('any')});
  const remove = async () => {
    const {text, balance} = draft[key][at];
    if ((text || balance) && !await sure([el('h2', t(key === 'cash' ? 'remove_cash' : 'remove_sure')), el('p', text ?? balance)], 'remove')) return;
    setList(key, draft[key].filter((_, other) => other !== at));
  };
  return {
    path,
    input,
    field: name => labelled(name, input(name)),
    days: () => [help('on_weekdays'), weekdayButtons(path('weekdays')),
      (draft.show_pasaran || valueAt(path('pasaran'))?.length > 0) && weekdayButtons(path('pasaran'), 'pasarans', 'on_pasaran')],
    remove: button('remove', remove, '.danger'),
  };
}

function foldedUnless(open, ...content) {
  return Object.assign(folded(...content), {open: Boolean(open)});
}

function announcementCard(entry, at, count) {
  const {path, input, field, days, remove} = entryOf('announcements', at);
  const months = [[undefined, t('any')], ...range(1, 12).map(month => [month, nth('hijri_months', month - 1)])];
  const hijri = entry.hijri_month || entry.hijri_from || entry.hijri_until, hours = entry.from_time || entry.until_time;
  const content = [
    panelText(path('text'), rulesOf('announcements').text[1][1], 3),
    foldedUnless(entry.from || entry.until || entry.weekdays.length || entry.pasaran?.length || hijri || hours, 'when_shown',
      field('from'), field('until'), days(),
      foldedUnless(hours, 'by_hours', help('by_hours_help'), field('from_time'), field('until_time')),
      foldedUnless(hijri, 'by_hijri', help('hijri_turns'), labelled('hijri_month', choice(path('hijri_month'), months)),
        el('.row', labelled('from', input('hijri_from')), labelled('until', input('hijri_until'))))),
    remove,
  ];
  if (count <= MOST_UNFOLDED) return el('section', content);
  return el('section', el('details', {open: !entry.text}, el('summary.brief', live(() => valueAt(path('text')), 'span')), el('.stack', content)));
}

function addButton(key, action) {
  const most = ruleOf('announcements')[2];
  return draft.announcements.length < most ? button(key, action) : el('small', t('announcements_full', most));
}

const add = entry => setList('announcements', [...draft.announcements, {text: '', id: newId(), from: null, until: null, weekdays: [], ...entry}]);
const listed = urgent => draft.announcements.map((entry, at) => [entry, at]).filter(([entry]) => Boolean(entry.urgent) === urgent);

const announcements = () => [
  listed(false).map(([entry, at], _, all) => announcementCard(entry, at, all.length)),
  addButton('add_announcement', () => add()),
];

// By the clock's own time and zone, which need not be the phone's.
async function endIn(hours) {
  const time = isoAt((clockNow() ?? Date.now()) + hours * 36e5, (await askPreview({})).offset_s);
  return {until: time.slice(0, 10), until_time: time.slice(11, 16)};
}

function urgentCard([entry, at]) {
  const {path, field, remove} = entryOf('announcements', at);
  const lasting = hours => button([t('unit_h', hours)], async () => {
    for (const [name, value] of Object.entries({from: null, from_time: undefined, ...await endIn(hours)})) edit(path(name), value);
    redraw();
  });
  return el('section', panelText(path('text'), rulesOf('announcements').text[1][1], 4),
    help('urgent_for'), el('.row.tight', URGENT_HOURS.map(lasting)), field('until'), field('until_time'),
    foldedUnless(entry.from, 'urgent_later', field('from'), field('from_time')), remove);
}

function urgent() {
  const start = text => async () => add({text, urgent: true, ...await endIn(USUAL_HOURS)});
  return [
    card('', el('p', t('urgent_help'))),
    listed(true).map(urgentCard),
    listed(true).length < MOST_URGENT
      ? [addButton('add_death', start(t('death_notice'))), draft.announcements.length < ruleOf('announcements')[2] && button('add_urgent', start(''))]
      : el('small', t('error_most_urgent', MOST_URGENT)),
  ];
}

const currency = () => CURRENCIES[draft.authority] ?? (draft.zone_rule.startsWith('WI') ? 'Rp' : '');

function cashCard(_, at) {
  const {path, input, field, days, remove} = entryOf('cash', at);
  const amount = name => {
    const node = input(name);
    node.onchange = () => (node.value = amountOf(node.value, currency()), node.oninput());
    return labelled('cash_' + name, node);
  };
  const pasted = scratch('textarea', {name: 'pasted_cash' + at, rows: 4});
  const read = () => {
    const amounts = readCash(pasted.value, currency());
    for (const name of ['in', 'out', 'balance']) edit(path(name), amounts[name]);
    typed[pasted.name] = '';
    redraw();
  };
  return el('section', labelled('cash_name', input('name')), ['in', 'out', 'balance'].map(amount),
    folded('cash_paste', labelled('cash_pasted', pasted), button('cash_read', read)), days(), field('until'), remove);
}

const cash = () => [
  draft.cash.length ? draft.cash.map(cashCard) : card('', el('p', t('cash_help'))),
  draft.cash.length < ruleOf('cash')[2] && button('add_cash', () => setList('cash', [...draft.cash, {weekdays: [FRIDAY]}])),
];

export default name => ({announcements, urgent, cash})[name]();
