// Taking a clock's look and sound to another. STYLE names those settings, and the part that each needs.

import {SCHEMA, STYLE} from 'built';
import {copyForm, download, fileOrPasted} from './backup.js';
import {card, el, help} from './dom.js';
import {dropDraft, saveNow, saved, typed} from './draft.js';
import {ask, button, listed, sure} from './frame.js';
import {isObject, same} from './merge.js';
import {report} from './remarks.js';
import {redraw} from './router.js';
import {status} from './status.js';
import {explain, hasWord, t} from './words.js';

const label = key => t(hasWord('style_' + key) ? 'style_' + key : key);

function whyNot(key) {
  if (status.unused.includes(key)) return t('style_no_matrix');
  if (STYLE[key] === 'colour' && status.panel !== 'hub75') return t('style_no_colour');
  if (STYLE[key] === 'tall panel' && status.panel === 'max7219') return t('style_no_rows');
  if (STYLE[key] === 'audio' && status.parts.audio === 'none') return t('style_no_audio');
}

// Without what does nothing on this clock, as nobody has chosen that.
async function styleText() {
  const keys = Object.keys(STYLE).filter(key => !whyNot(key));
  return JSON.stringify({format: 1, ...Object.fromEntries(keys.map(key => [key, saved[key]]))});
}

// A whole backup does too: the rest of it never leaves the phone.
function styleIn(text) {
  let file;
  try {
    file = JSON.parse(text.trim());
  } catch {
    throw {error: 'no_style'};
  }
  if (file?.format > 1) throw {error: 'newer_format'};
  const keys = Object.keys(STYLE).filter(key => isObject(file) && key in file);
  if (!keys.length) throw {error: 'no_style'};
  return Object.fromEntries(keys.map(key => [key, file[key]]));
}

// In place of the clock's members, not added to them.
function whole(key, value) {
  const [kind, names] = SCHEMA[key][1];
  return kind === 'some' && isObject(value) ? {...Object.fromEntries(names.map(name => [name, null])), ...value} : value;
}

// What the clock refuses, such as a layout that its panel is too small for, is left out.
async function saveWhatFits(changes, leaveOut) {
  while (Object.keys(changes).length) {
    try {
      return await saveNow(changes);
    } catch (error) {
      const [key] = (error.field ?? '').split('.');
      if (!(key in changes)) throw error;
      delete changes[key];
      leaveOut(key, explain(error));
    }
  }
  return [];
}

async function take(text) {
  const changes = {}, leftOut = {};
  const leaveOut = (key, cause) => (leftOut[cause] ??= []).push(label(key));
  for (const [key, value] of Object.entries(styleIn(text))) {
    if (whyNot(key)) leaveOut(key, whyNot(key));
    else if (!same(value, saved[key])) changes[key] = whole(key, value);
  }
  const names = Object.keys(changes).map(label);
  if (names.length && !(await sure([el('h2', t('style_sure')), el('p', names.join(', '))], 'style_yes') && await dropDraft())) return;
  const remarks = await saveWhatFits(changes, leaveOut);
  typed.pasted_style = '';
  redraw();
  const causes = Object.entries(leftOut).map(([cause, labels]) => `${labels.join(', ')}: ${cause}`);
  if (causes.length) await ask([el('h2', t('style_left_out')), listed(causes)], [true, t('understood'), '.main']);
  await report(remarks, Object.keys(changes).length ? 'style_taken' : 'style_same');
}

export default () => [
  card('style_give', help('style_give_help'), button('style_download', () => download(styleText, 'istiwa-style')), copyForm(styleText, 'style_give')),
  card('style_take', help('style_take_help'), fileOrPasted(take, 'style_file', 'pasted_style', 'style_text')),
];
