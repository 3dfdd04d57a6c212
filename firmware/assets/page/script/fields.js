// Controls made from SCHEMA, the firmware's own list of settings and their limits.

import {SCHEMA} from 'built';
import {api} from './api.js';
import {caption, el, fill, labelled, note, settled} from './dom.js';
import {draft, edit, follow, valueAt} from './draft.js';
import {fieldName, t} from './words.js';

const MOST_IN_A_LIST = 62;  // a range this short is picked, not typed

export const ruleOf = key => SCHEMA[key][1];
export const range = (low, high) => Array.from({length: high - low + 1}, (_, at) => low + at);
export const signed = number => number > 0 ? '+' + number : String(number).replace('-', '−');

export function select(name, options, current, onpick) {
  return el('select', {name, onchange: ({target}) => onpick(options[target.selectedIndex][0])},
    options.map(([value, text]) => el('option', {value: value ?? '', selected: value === current}, text)));
}

export const choice = (path, options) => select(path, options, valueAt(path), value => edit(path, value));

// What is no number goes to the clock as typed, and the clock says what is wrong with it.
function readNumber(text) {
  const number = Number(text.replace(/^([1-9])\.(\d{3})$/, '$1$2').replace(',', '.'));
  return text && isFinite(number) ? number : text;
}

// `unset` is given where the value may be left out: {value: null or undefined, text}.
export function control(path, [kind, low, high], unset) {
  const value = valueAt(path);
  if (kind === 'choice') return choice(path, low.map(name => [name, t(`${path}_${name}`)]));
  if (kind === 'int' && high - low < MOST_IN_A_LIST) {
    const options = range(low, high).map(number => [number, low < 0 ? signed(number) : String(number)]);
    return choice(path, unset ? [[unset.value, unset.text], ...options] : options);
  }
  if (kind === 'bool') {
    return el('input', {type: 'checkbox', name: path, checked: value, onchange: ({target}) => edit(path, target.checked)});
  }
  const numeric = kind === 'int' || kind === 'number';
  return el('input', {
    type: kind === 'time' || kind === 'date' ? kind : 'text',
    name: path,
    value,
    inputmode: numeric ? 'decimal' : null,
    maxlength: kind === 'text' ? low : null,
    placeholder: numeric ? `${low}–${high}` : null,
    autocomplete: 'off',
    oninput({target}) {
      const text = target.value;
      edit(path, unset && !text ? unset.value : numeric ? readNumber(text.trim()) : text);
    },
  });
}

export function field(key, stacked) {
  const [initial, rule] = SCHEMA[key];
  const input = control(key, rule, initial === null && {value: null, text: t('usual')});
  if (stacked || rule[0] === 'choice' || rule[0] === 'text') return labelled(key, input);
  return el('label.beside', caption(key), input);
}

export function slider(key) {
  const [, min, max] = ruleOf(key);
  const output = el('output');
  const input = el('input', {type: 'range', name: key, min, max, value: draft[key], oninput: () => edit(key, +input.value)});
  return follow(el('label', el('span', t(key), output), input), () => output.value = draft[key]);
}

// Settings that have a value for each prayer, side by side.
export function table(...keys) {
  const rows = keys.map(key => ruleOf(key)[1]).sort((a, b) => b.length - a.length)[0];
  const cell = (key, row) => {
    const [kind, names, rule] = ruleOf(key);
    if (!names.includes(row)) return el('td');
    const input = control(`${key}.${row}`, rule, kind === 'some' && {text: t(rule[1] < 0 ? 'none' : 'usual')});
    input.setAttribute('aria-label', fieldName(input.name));
    return el('td', input);
  };
  return el('table',
    el('tr', el('td'), keys.map(key => el('th', t(key)))),
    rows.map(row => el('tr', el('th', {scope: 'row'}, t(row)), keys.map(key => cell(key, row)))));
}

// Under text meant for the panel: the characters that it can't draw.
export function withLetterCheck(label) {
  const input = label.querySelector('input,textarea');
  const warning = el('.stack');
  const check = async () => {
    const text = input.value;
    const {unshowable} = text ? await api('text', {text}).catch(() => ({})) : {};
    fill(warning, unshowable && note('warn', t('unshowable', [...unshowable].join(' '))));
  };
  input.addEventListener('input', settled(check));
  if (/[^\w .,]/.test(input.value)) check();
  return [label, warning];
}

export function secretInput(attributes) {
  const input = el('input', {type: 'password', autocapitalize: 'none', ...attributes});
  const reveal = el('input', {type: 'checkbox', onchange: () => input.type = reveal.checked ? 'text' : 'password'});
  return [input, el('label.beside', reveal, el('small', t('reveal')))];
}
