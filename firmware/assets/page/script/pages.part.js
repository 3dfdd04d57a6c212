// What the panel shows between prayers, how its clock reads, and its own phrases.

import {PHRASES} from 'built';
import {caption, card, el, help, shownIf} from './dom.js';
import {draft, edit} from './draft.js';
import {applies, choice, field, fields, panelText, ruleOf, select} from './fields.js';
import {button} from './frame.js';
import {redraw} from './router.js';
import {status} from './status.js';
import {t} from './words.js';

const SECONDS = [3, 4, 5, 6, 8, 10, 15, 20, 30, 45, 60];
const WORD_LETTERS = 12;

function set(key, value) {
  edit(key, value);
  redraw();
}

function pageRow(name) {
  const {pages, page_s} = draft, at = pages.indexOf(name), usual = {clock: 10, times: 3}[name] ?? 4;
  if (['clock', 'hijri'].includes(name) && status.shown.includes(name)) return el('', el('b', t('page_' + name)), help('page_in_digits'));
  const toggle = () => set('pages', at < 0 ? [...pages, name] : pages.filter(other => other !== name));
  const raise = () => set('pages', pages.map((other, place) => place === at - 1 ? name : place === at ? pages[at - 1] : other));
  const lengths = [...new Set([...SECONDS, page_s[name] ?? usual])].sort((a, b) => a - b)
    .map(seconds => [seconds === usual && page_s[name] !== usual ? undefined : seconds, t('unit_s', seconds)]);
  const length = choice('page_s.' + name, lengths);
  length.setAttribute('aria-label', `${t('page_s')}: ${t('page_' + name)}`);
  return el('.page',
    el('label.tick', el('input', {type: 'checkbox', name: 'pages.' + name, checked: at >= 0, onchange: toggle}), caption('page_' + name)),
    at >= 0 && el('.row', length,
      el('button', {name: 'raise_' + name, disabled: !at, 'aria-label': t('page_raise', t('page_' + name)), onclick: raise}, '↑')));
}

const pages = () => [
  applies('pages') && [
    card('pages_on', help('pages_on_help'), draft.pages.map(pageRow)),
    draft.pages.length < ruleOf('pages')[2] && card('pages_off', ruleOf('pages')[3][1].filter(name => !draft.pages.includes(name)).map(pageRow)),
  ],
  card('', fields('twelve_hours', 'istiwa_clock'), shownIf(() => draft.pages.includes('temperature'), field('temperature_offset_c'))),
];

function phrases() {
  const [, , most, [, rules]] = ruleOf('phrases'), names = rules.name[1][1];
  const usual = name => PHRASES.words[draft.language][names.indexOf(name)];
  const phraseCard = ({name}, at) => el('section', el('h2', usual(name)),
    panelText(`phrases.${at}.text`, PHRASES.sentences.includes(name) ? rules.text[1][1] : WORD_LETTERS, 2),
    button('phrase_reset', () => set('phrases', draft.phrases.filter(phrase => phrase.name !== name)), '.danger'));
  const others = names.filter(name => !draft.phrases.some(phrase => phrase.name === name));
  return [
    draft.phrases.map(phraseCard),
    card('', draft.phrases.length < most
      ? el('label', t('phrase_pick'), select('phrases', [['', '…'], ...others.map(name => [name, usual(name)])], '',
        name => set('phrases', [...draft.phrases, {name, text: usual(name)}])))
      : el('small', t('phrases_full', most))),
  ];
}

export default name => ({pages, phrases})[name]();
