// The frame of every page: a title, the content, and a bar for messages and the main buttons.

import {el, fill, icon, note} from './dom.js';
import {shownIf} from './draft.js';
import {explain, language, t} from './words.js';

const message = el('.stack');
let messageTimer;

export function say(kind, text) {
  clearTimeout(messageTimer);
  fill(message, text && note(kind, text));
  for (const node of document.querySelectorAll('[aria-invalid]')) node.removeAttribute('aria-invalid');
  if (kind === 'ok') messageTimer = setTimeout(say, 4000);
  const bar = document.querySelector('footer');
  if (bar) bar.hidden = !text && !bar.wanted();
}

export function complain(error) {
  if (error instanceof Error) throw error;
  say('bad', explain(error));
  const [input] = document.getElementsByName(error.field);
  if (input) {
    input.setAttribute('aria-invalid', true);
    input.closest('details')?.setAttribute('open', '');
    input.scrollIntoView({block: 'center'});
  }
}

// `actions` fill the bar, while `wanted()` if that is given.
export function show({title, subtitle, back, content, actions = [], wanted = () => actions.length}) {
  const heading = el('h1', {tabindex: -1}, title);
  const bar = el('footer', el('.stack', message, shownIf(wanted, el('.row', actions))));
  bar.wanted = wanted;
  document.documentElement.lang = language;
  fill(document.body,
    el('header', el('',
      back ? el('button', {'aria-label': t('back'), onclick: back}, icon('back')) : icon('logo'),
      el('', heading, subtitle && el('small', subtitle)))),
    el('main', content),
    bar);
  say();
  scrollTo(0, 0);
  heading.focus();
}

// Enter in a page's field presses its main button.
addEventListener('keydown', ({key, target}) => {
  if (key === 'Enter' && target.matches('[data-submits] input')) document.querySelector('button.main')?.click();
});
