// The mosque's Wi-Fi. The clock never sends its password back, so the field starts empty.

import {inTouch} from './api.js';
import {el, follow, help, labelled, live, note, shownIf} from './dom.js';
import {draft, edit, isLoaded, saved} from './draft.js';
import {control, revealer, ruleOf} from './fields.js';
import {button} from './frame.js';
import {status} from './status.js';
import {explain, t} from './words.js';

export const wifiFailed = () => status.wifi.state === 'failed';

// The key of what there is to say, and whether that is good news or a problem.
export function wifiNews() {
  const {state, problem, time_server} = status.wifi;
  // A status from before the last save is about another network.
  if (state === 'off' || !inTouch() || !isLoaded(status.revision)) return [];
  if (state === 'failed') return [problem || state, 'warn'];
  if (state !== 'joined') return [state, 'plain'];
  return time_server ? [state, 'ok'] : time_server === false ? ['no_time', 'warn'] : ['unchecked', 'plain'];
}

export function wifiNote(...actions) {
  const [key, kind] = wifiNews();
  return key && note(kind, t('wifi_' + key, saved.wifi_ssid), ' ',
    status.wifi.state === 'joined' && t('wifi_address', status.wifi.address), actions);
}

export function wifiForm() {
  const name = control('wifi_ssid', ruleOf('wifi_ssid'));
  name.autocapitalize = 'none';
  const change = () => {
    if (password.value) open.checked = false;
    edit('wifi_password', open.checked ? '' : password.value || undefined);
  };
  const password = el('input', {
    type: 'password', name: 'wifi_password', value: draft.wifi_password, autocapitalize: 'none', autocomplete: 'off', oninput: change,
  });
  const open = el('input', {
    type: 'checkbox', name: 'wifi_open', checked: draft.wifi_password === '', onchange: () => (password.value = '', change()),
  });
  const spaces = input => live(() => input.value !== input.value.trim() && note('warn', explain({error: 'edge_space', field: input.name}),
    button('trim', () => (input.value = input.value.trim(), input.oninput()))));
  return el('section',
    labelled('wifi_ssid', name), spaces(name),
    el('', labelled('wifi_password', follow(password, () => password.placeholder = status.wifi.has_password && !open.checked ? t('unchanged') : '')),
      revealer(password), shownIf(() => status.wifi.has_password, el('label.tick', open, help('wifi_open')))),
    spaces(password));
}
