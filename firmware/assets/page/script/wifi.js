// The mosque's Wi-Fi. The clock never sends its password back, so the field starts empty.

import {el, labelled} from './dom.js';
import {draft, edit, saved} from './draft.js';
import {field, ruleOf, secretInput} from './fields.js';
import {t} from './words.js';

export function wifiForm() {
  const name = field('wifi_ssid');
  const [password, reveal] = secretInput({
    name: 'wifi_password', value: draft.wifi_password, maxlength: ruleOf('wifi_password')[1], autocomplete: 'off',
  });
  // An empty field keeps the stored password only for the same network.
  const sync = () => {
    const keeps = draft.wifi_ssid === saved.wifi_ssid;
    password.placeholder = keeps && saved.wifi_ssid ? t('unchanged') : '';
    return keeps && !password.value ? undefined : password.value;
  };
  sync();
  name.querySelector('input').autocapitalize = 'none';
  return el('section', {oninput: () => edit('wifi_password', sync())}, name, el('', labelled('wifi_password', password), reveal));
}

export function timeServers() {
  const input = el('textarea', {
    name: 'ntp_servers', rows: 3, autocapitalize: 'none',
    oninput: () => edit('ntp_servers', input.value.split(/[\s,;]+/).filter(Boolean)),
  }, draft.ntp_servers.join('\n'));
  return labelled('ntp_servers', input);
}
