// The mosque's password: entering it, choosing the first one, and changing it.

import {PASSWORD_CHARS, LANGUAGES} from 'built';
import {api} from './api.js';
import {card, el, folded, labelled} from './dom.js';
import {typed} from './draft.js';
import {revealer, scratch} from './fields.js';
import {button, say, show} from './frame.js';
import {speak} from './parts.js';
import {redraw} from './router.js';
import {session} from './session.js';
import {greet, hear, hello} from './status.js';
import {language, t} from './words.js';

const SECRETS = ['password', 'old_password', 'new_password', 'password_again', 'code'];

const secret = (name, autocomplete) => scratch('input', {type: 'password', name, autocomplete, autocapitalize: 'none'});

async function signIn(route, body) {
  try {
    session.token = (await api(route, body)).token;
  } finally {
    await greet();  // the button may have erased the password, or a lost answer hidden a new one
  }
  for (const name of SECRETS) typed[name] = '';
  await hear();
}

// The form, and a function that sends it.
export function newPasswordForm() {
  const old = secret('old_password', 'current-password');
  const [fresh, again] = ['new_password', 'password_again'].map(name => secret(name, 'new-password'));
  const code = scratch('input', {name: 'code', inputmode: 'numeric'});
  const form = el('section', {'data-submits': ''},
    hello.claimed ? labelled('old_password', old) : !hello.at_clock && labelled('code', code),
    el('p', t('password_why', PASSWORD_CHARS[0])), labelled('new_password', fresh),
    el('', labelled('password_again', again), revealer(old, fresh, again)));
  return [form, async () => {
    if (fresh.value !== again.value) throw {error: 'password_differs', field: again.name};
    const new_password = fresh.value;
    await signIn('password', {password: old.value, code: code.value.replace(/\s/g, ''), new_password})
      // If only the answer was lost, the new password works.
      .catch(error => error.error === 'offline' ? signIn('login', {password: new_password}).catch(() => Promise.reject(error)) : Promise.reject(error));
  }];
}

function showDoor(...content) {
  const others = Object.keys(LANGUAGES).filter(name => name !== language);
  const offer = name => button('language_' + name, () => speak(name).then(redraw));
  show({title: 'Istiwa', subtitle: t('tagline'), content: [content, others.map(offer)]});
}

export function showLogin(entered) {
  const input = secret('password', 'current-password');
  const enter = async () => {
    try {
      await signIn('login', {password: input.value});
    } catch (error) {
      if (hello.claimed) throw error;
      return;  // the screen has changed to what is needed now
    }
    entered();
  };
  showDoor(
    el('section', {'data-submits': ''}, el('', labelled('password', input), revealer(input)), button('log_in', enter, '.main')),
    card('', folded('forgotten', el('p', t('forgotten_help')))));
}

// Nobody may choose the first password from afar.
export const showAskForButton = () => showDoor(card('hold_button', el('p', t('hold_button_help'))));

export function changePasswordForm() {
  const [form, send] = newPasswordForm();
  form.append(button('change_password', async () => {
    await send();
    redraw();
    say('ok', t('password_changed'));
  }, '.main'));
  return form;
}
