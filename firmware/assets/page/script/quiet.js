// "Quiet now", for a funeral prayer or a lesson.

import {api} from './api.js';
import {el, help, live, note} from './dom.js';
import {saved} from './draft.js';
import {ask, button} from './frame.js';
import {clockNow, hear, status} from './status.js';
import {t} from './words.js';

const send = async body => (await api('quiet', body), hear());

async function begin() {
  const adzan = el('input', {type: 'checkbox', name: 'quiet_adzan'});
  const lengths = [...new Set([15, 30, 60, 120, saved.quiet_min || 30])].sort((a, b) => a - b);
  const minutes = await ask([el('h2', t('quiet_now')), help('quiet_why'), el('label.tick', adzan, t('quiet_adzan'))],
    ...lengths.map(length => [length, t('unit_min', length)]), [0, t('back'), '.quiet']);
  if (minutes) await send({minutes, adzan: adzan.checked});
}

export const quietNow = () => live(() => {
  const {quiet} = status;
  if (!quiet) return button('quiet_now', begin);
  const left = Math.max(1, Math.ceil((quiet.unix_ms - clockNow()) / 6e4));
  return note('warn', t(quiet.adzan ? 'quiet_all' : 'quiet_on', left), button('quiet_end', () => send({minutes: 0})));
});
