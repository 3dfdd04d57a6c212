// Controls made from SCHEMA, the firmware's own list of settings and their limits.

import {SCHEMA, USED_BY} from 'built';
import {api} from './api.js';
import {caption, el, fill, follow, help, labelled, live, note, refresh, settled, shownIf} from './dom.js';
import {draft, edit, typed, valueAt} from './draft.js';
import {same} from './merge.js';
import {status} from './status.js';
import {picturedTexts, showPicture} from './pictured.js';
import {fieldName, hasWord, optionName, t} from './words.js';

const MOST_IN_A_LIST = 62;  // a range this short is picked, not typed

export const ruleOf = key => SCHEMA[key][1];
export const range = (low, high) => Array.from({length: high - low + 1}, (_, at) => low + at);
const signed = number => number > 0 ? '+' + number : String(number).replace('-', '−');

// False for a setting that the rest of the draft leaves without effect.
export function applies(key) {
  if (status.unused.includes(key)) return false;
  if (key in USED_BY) return USED_BY[key].includes(draft.method);
  if (['khutbah_min', 'jumat_at'].includes(key)) return draft.jumat;
  return draft.ramadan || !['imsak_alert', 'iftar_countdown_min', 'tarawih_min'].includes(key);
}

export function select(name, options, current, onpick) {
  return el('select', {name, onchange: ({target}) => onpick(options[target.selectedIndex][0])},
    options.map(([value, text]) => el('option', {value: value ?? '', selected: same(value, current)}, text)));
}

export const choice = (path, options) => select(path, options, valueAt(path), value => edit(path, value));

// What is no number goes to the clock as typed, and the clock says what is wrong with it.
function readNumber(text) {
  const number = Number(text.replace(/^([1-9])\.(\d{3})$/, '$1$2').replace(',', '.').replace('−', '-'));
  return text && isFinite(number) ? number : text;
}

// `unset` is given where the value may be left out: {value: null or undefined, text}.
// No field has a maxlength, which would cut what is pasted without a word.
export function control(path, [kind, low, high, item], unset) {
  const value = valueAt(path);
  if (kind === 'choice') return choice(path, low.map(name => [name, optionName(path, name)]));
  if (kind === 'int' && high - low < MOST_IN_A_LIST) {
    const options = range(low, high).map(number => [number, low < 0 ? signed(number) : String(number)]);
    return choice(path, unset ? [[unset.value, unset.text], ...options] : options);
  }
  if (kind === 'bool') {
    return el('input', {type: 'checkbox', name: path, checked: value, onchange: ({target}) => edit(path, target.checked)});
  }
  if (kind === 'list') {
    const entries = text => text.split(item[0] === 'text' ? '\n' : /[\s,;]+/).filter(Boolean);
    return el('textarea', {name: path, rows: 3, autocapitalize: 'none', oninput: ({target}) => edit(path, entries(target.value))}, value.join('\n'));
  }
  const numeric = kind === 'int' || kind === 'number';
  const picked = kind === 'time' || kind === 'date';
  const input = el('input', {
    type: picked ? kind : 'text',
    name: path,
    value,
    inputmode: numeric ? 'decimal' : null,
    placeholder: numeric ? `${low}–${high}` : null,
    autocomplete: 'off',
    oninput() {
      const text = input.value;
      edit(path, unset && !text ? unset.value : numeric ? readNumber(text.trim()) : text);
    },
  });
  if (!picked || !unset) return input;
  // Not every phone's picker can empty its field.
  const clear = el('button', {type: 'button', 'aria-label': t('remove'), onclick: () => (input.value = '', input.oninput())}, '×');
  return el('.clearable', input, follow(clear, () => clear.hidden = !input.value));
}

export function field(key) {
  const [initial, rule] = SCHEMA[key];
  if (rule[0] === 'each' || rule[0] === 'some') return table(key);
  const input = control(key, rule, initial === null && {value: null, text: t('usual')});
  return shownIf(() => applies(key),
    ['choice', 'text', 'list'].includes(rule[0]) || (rule[0] !== 'bool' && hasWord(key + '_help')) ? labelled(key, input) : el('label.beside', caption(key), input));
}

export const fields = (...keys) => keys.map(field);

export function slider(key) {
  const [, min, max] = ruleOf(key);
  const input = el('input', {type: 'range', name: key, min, max, value: draft[key], oninput: () => edit(key, +input.value)});
  return el('label', el('span', t(key), live(() => String(draft[key]), 'output')), input);
}

// Settings that have a value for each prayer, side by side. With large text a name takes its own line.
export function table(...keys) {
  const rows = keys.map(key => ruleOf(key)[1]).sort((a, b) => b.length - a.length)[0];
  const cell = (key, row) => {
    const [kind, names, rule] = ruleOf(key);
    if (!names.includes(row)) return el('');
    const node = el('', control(`${key}.${row}`, rule, kind === 'some' && {text: t(rule[1] < 0 ? 'none' : 'usual')}));
    node.querySelector('[name]').setAttribute('aria-label', fieldName(`${key}.${row}`));
    if (key === 'iqomah_min') node.append(live(() => draft.iqomah_at[row] && t('fixed_at', draft.iqomah_at[row]), 'small'));
    return node;
  };
  const line = (name, cells) => el('', el('b', name), el('.cells', cells));
  return el('.table', line('', keys.map(key => el('small', t(key)))), rows.map(row => line(t(row), keys.map(key => cell(key, row)))));
}

// Text for the panel, with its length and the characters that the panel can't draw.
export function panelText(path, most, rows) {
  const input = el('textarea', {name: path, rows, dir: 'auto', oninput: () => edit(path, input.value.replace(/[\0-\x1f]/g, ' '))}, valueAt(path));
  const length = () => [...input.value].length;
  const warning = el('.stack');
  const check = settled(async () => {
    const text = [...input.value].slice(0, most).join('');
    if (input.isConnected && picturedTexts().some(([its]) => its === path)) return showPicture(warning, text);
    warning.asked = null;
    const {unshowable} = /[^\w .,]/.test(text) && input.isConnected ? await api('text', {text}).catch(() => ({})) : {};
    fill(warning, unshowable && note('warn', t('unshowable', [...unshowable].join(' '))));
  });
  input.addEventListener('input', check);
  check();
  return [
    el('label', fieldName(path), input,
      live(() => length() > most ? note('bad', t('over_length', length() - most, most)) : el('small', `${length()} / ${most}`))),
    warning,
  ];
}

// A field that is no setting. What is typed in it outlives the screen.
export function scratch(tag, attributes, onchange = refresh) {
  const input = el(tag, {autocomplete: 'off', ...attributes, oninput: () => (typed[input.name] = input.value, onchange())});
  input.value = typed[input.name] ?? '';
  return input;
}

export function revealer(...inputs) {
  const box = el('input', {type: 'checkbox', onchange: () => inputs.forEach(input => input.type = box.checked ? 'text' : 'password')});
  return el('label.tick', box, help('reveal'));
}
