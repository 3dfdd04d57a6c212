// The frame of every screen: a title, the content, a bar for messages and the main buttons, and questions.

import {heardAt, inTouch, silenceKey} from './api.js';
import {el, fill, follow, icon, live, note, refresh, shownIf} from './dom.js';
import {screenName} from './router.js';
import {explain, language, t, timeAt} from './words.js';

const root = document.body.appendChild(el(''));
const message = el('.stack');
let messageTimer, shownScreen;

const all = selector => [...root.querySelectorAll(selector)];

export function say(kind, text) {
  clearTimeout(messageTimer);
  fill(message, text && note(kind, text));
  for (const node of all('[aria-invalid]')) node.removeAttribute('aria-invalid');
  if (kind === 'ok') messageTimer = setTimeout(say, 4000);
  refresh();
}

export function pointAt(path) {
  const [input] = document.getElementsByName(path);
  if (!input) return;
  input.setAttribute('aria-invalid', true);
  for (const fold of all('details')) fold.open ||= fold.contains(input);
  input.scrollIntoView({block: 'center'});
}

export function complain(error) {
  if (error instanceof Error) throw error;
  say('bad', explain(error));
  pointAt(error.field);
}

// A button that is disabled while its action runs, and reports what goes wrong.
export function button(key, action, style = '') {
  return el('button' + style, {
    type: 'button',
    async onclick() {
      this.disabled = true;
      try {
        await action();
      } catch (error) {
        complain(error);
      }
      this.disabled = false;
    },
  }, Array.isArray(key) ? key : t(key));
}

// Gives the value of the answer. Each is [value, content, style]. A portal's window has no confirm().
export function ask(question, ...answers) {
  return new Promise(resolve => {
    const asker = document.activeElement;
    const answer = ([value, content, style = '']) => el('button' + style, {
      onclick() {
        veil.remove();
        root.inert = false;
        asker.focus();
        resolve(value);
      },
    }, content);
    const box = el('section', {role: 'alertdialog', tabindex: -1}, question, answers.map(answer));
    const veil = document.body.appendChild(el('.veil', box));
    root.inert = true;
    box.focus();
  });
}

export const sure = (question, yes) => ask(question, [true, t(yes), '.main'], [false, t('back')]);
export const listed = texts => el('ul', texts.map(text => el('li', text)));
export const lastHeard = () => heardAt && t('last_heard', timeAt(heardAt));

// `actions` fill the bar, while `wanted()` if that is given. Drawing the same screen again keeps the reader's place.
export function show({title, subtitle, back, content, actions = [], wanted = () => actions.length, farewell}) {
  const screen = screenName() + title;
  const {name, selectionStart, selectionEnd} = document.activeElement;
  const [top, open] = [scrollY, all('details').map(fold => fold.open)];
  const heading = el('h1', {tabindex: -1}, title);
  const silence = live(() => !farewell && !inTouch() && heardAt && note('bad', t(silenceKey()), ' ', lastHeard()), '.silence');
  const bar = el('footer', el('.stack', message, shownIf(wanted, el('.row', actions))));
  document.documentElement.lang = language;
  fill(root,
    el('header', el('',
      back ? el('button', {'aria-label': t('back'), onclick: back}, icon('back')) : icon('logo'),
      el('', heading, subtitle && el('small', subtitle)))),
    silence,
    el('main', content),
    follow(bar, () => {
      bar.hidden = !message.firstChild && !wanted();
      root.className = inTouch() ? '' : 'stale';
    }));
  if (screen === shownScreen) {
    all('details').forEach((fold, at) => fold.open ||= open[at]);
    const [input] = document.getElementsByName(name);
    input?.focus();
    if (selectionStart != null) input?.setSelectionRange(selectionStart, selectionEnd);
    refresh();
    scrollTo(0, top);
  } else {
    say();
    heading.focus();
    scrollTo(0, 0);
  }
  shownScreen = screen;
}

// Enter in a screen's field presses its main button.
addEventListener('keydown', ({key, target}) => {
  if (key === 'Enter' && target.matches('[data-submits] input')) root.querySelector('button.main')?.click();
});
