// Who serves on Fridays and at tarawih: the rota in use, and taking one that is pasted or typed.

import {api} from './api.js';
import {card, el, help, labelled, note} from './dom.js';
import {saveNow, saved, typed} from './draft.js';
import {ruleOf, scratch} from './fields.js';
import {ask, button, sure} from './frame.js';
import {askPreview} from './preview.js';
import {report} from './remarks.js';
import {PASARAN, ROLES, WEEKDAYS, readRota} from './rota-reader.js';
import {redraw} from './router.js';
import {longDate, nth, t} from './words.js';

const MOST_UNFOLDED = 6, MOST_UNUSUAL = 60;
const isDate = when => when.length === 10;

// In words that the reader takes back.
function dayName(key, when) {
  if (isDate(when)) return longDate(when);
  if (PASARAN.includes(when)) return `${nth('weekdays', 4)} ${nth('pasarans', PASARAN.indexOf(when))}`;
  if (WEEKDAYS.includes(when)) return nth('weekdays', WEEKDAYS.indexOf(when));
  return t(`${key}_${when ? 'nth' : 'always'}`, when);
}

const shown = (key, rows) => rows.map(([when, ...names]) => el('', el('b', dayName(key, when)),
  names.map((name, at) => name && el('small', `${t(ROLES[key][at])}: ${name}`))));

const asText = key => [[t('rota_day'), ...ROLES[key].map(role => t(role))], ...saved[key].map(([when, ...names]) => [dayName(key, when), ...names])]
  .map(cells => cells.map(cell => /[;"]/.test(cell) ? `"${cell.replace(/"/g, '""')}"` : cell).join('; ')).join('\n');

async function store(key, rows) {
  const remarks = await saveNow({[key]: rows});
  typed[key] = '';
  redraw();
  await report(remarks, 'saved');
}

async function take(key, text) {
  const {date: today} = await askPreview({}), {rows, unread} = readRota(text, key, today), most = ruleOf(key)[2];
  const isPast = ([when]) => isDate(when) && when < today;
  const kept = saved[key].filter(row => !isPast(row) && !rows.some(([when]) => when === row[0]));
  const unusual = [...new Set(rows.flat().join('').match(/[^ -~]/gu))].slice(0, MOST_UNUSUAL).join('');
  const {unshowable} = unusual && await api('text', {text: unusual});
  const question = [el('h2', t('rota_check')), unshowable && note('warn', t('unshowable', [...unshowable].join(' '))),
    unread.length > 0 && note('warn', t('rota_unread', unread.join(', '))), shown(key, rows)];
  const answers = kept.length ? [[[...kept, ...rows], t('rota_add'), '.main'], [rows, t('rota_replace')]] : [[rows, t('rota_use'), '.main']];
  let chosen = await ask(question, ...answers, [false, t('back')]);
  if (!chosen) return;
  if (chosen.length > most) chosen = chosen.filter(row => !isPast(row));
  await store(key, chosen);
}

function rotaCard(key) {
  const rows = saved[key], pasted = scratch('textarea', {name: key, rows: 5, wrap: 'off', placeholder: t(key + '_example').replace(/ \/ /g, '\n')});
  const change = async () => {
    if (typed[key] && !await sure(el('h2', t('discard_sure')), 'discard_yes')) return;
    typed[key] = asText(key);
    redraw();
  };
  const remove = async () => await sure(el('h2', t('rota_remove_sure')), 'remove') && store(key, []);
  return card(key, help(key + '_shown'),
    rows.length > 0 && [
      el('details', {open: rows.length <= MOST_UNFOLDED}, el('summary', t('rota_rows', rows.length)), el('.stack', shown(key, rows))),
      el('.row', button('rota_change', change), button('remove', remove, '.danger')),
    ],
    labelled('rota_paste', pasted), button('rota_read', () => take(key, pasted.value)));
}

export default () => Object.keys(ROLES).map(rotaCard);
