// The mosque's password: entering it, choosing the first one, and changing it.

import {PASSWORD_CHARS, WORDS} from 'built';
import {api, keepToken, whileShown} from './api.js';
import {button, card, el, folded, labelled} from './dom.js';
import {secretInput} from './fields.js';
import {say, show} from './frame.js';
import {showCurrent} from './home.js';
import {enterSettings, hello, start} from './main.js';
import {language, setLanguage, t} from './words.js';

function passwordField(key, autocomplete) {
  const [input, reveal] = secretInput({name: key, autocomplete, maxlength: PASSWORD_CHARS[1]});
  return [input, el('', labelled(key, input), reveal)];
}

// The form, and a function that sends it.
export function newPasswordForm() {
  const [old, oldField] = passwordField('old_password', 'current-password');
  const [fresh, freshField] = passwordField('new_password', 'new-password');
  const again = el('input', {type: 'password', name: 'password_again', autocomplete: 'new-password'});
  const code = el('input', {name: 'code', inputmode: 'numeric', autocomplete: 'off'});
  const form = el('section', {'data-submits': ''},
    hello.claimed ? oldField : !hello.at_clock && labelled('code', code),
    el('p', t('password_why', PASSWORD_CHARS[0])), freshField, labelled('password_again', again));
  return [form, async () => {
    if (fresh.value !== again.value) throw {error: 'password_differs', field: again.name};
    const reply = await api('password', {password: old.value, code: code.value.replace(/\s/g, ''), new_password: fresh.value});
    keepToken(reply.token);
    hello.claimed = true;
  }];
}

function otherLanguage(again) {
  return Object.keys(WORDS).filter(name => name !== language).map(name => button('language_' + name, () => {
    setLanguage(name);
    again();
  }));
}

export function showLogin() {
  const [input, inputField] = passwordField('password', 'current-password');
  const enter = async () => {
    keepToken((await api('login', {password: input.value})).token);
    await enterSettings();
  };
  show({
    title: 'Istiwa',
    subtitle: t('tagline'),
    content: [
      el('section', {'data-submits': ''}, inputField, button('log_in', enter, '.main')),
      card('', folded('forgotten', el('p', t('forgotten_help')))),
      otherLanguage(showLogin),
    ],
  });
}

// Nobody may choose the first password from afar: wait for the button.
export function showAskForButton() {
  const content = card('hold_button', el('p', t('hold_button_help')));
  show({title: 'Istiwa', subtitle: t('tagline'), content: [content, otherLanguage(showAskForButton)]});
  whileShown(content, 1500, async () => (await api('hello')).setup && start(), true);
}

export function changePasswordForm() {
  const [form, send] = newPasswordForm();
  form.append(button('change_password', async () => {
    await send();
    showCurrent();
    say('ok', t('password_changed'));
  }, '.main'));
  return form;
}
