// Installing a signed update, and going back to the release before.

import {api, inLine, noteHeard} from './api.js';
import {card, el, help, live, note, refresh, shownIf} from './dom.js';
import {button, complain, say, sure} from './frame.js';
import {session} from './session.js';
import {hello, status} from './status.js';
import {t} from './words.js';

const MOST_BYTES = 1048576;
const SLOWEST_MS = 900000;
const bar = el('progress', {max: 2});
let known, askedIn, step = '';

// fetch() tells nothing of an upload's progress.
const upload = (route, file, done) => inLine(() => new Promise((resolve, reject) => {
  const xhr = new XMLHttpRequest(), busy = setInterval(noteHeard, 1000);
  xhr.open('POST', 'api/update/' + route);
  xhr.timeout = SLOWEST_MS;
  xhr.setRequestHeader('Content-Type', 'application/octet-stream');
  xhr.setRequestHeader('Authorization', 'Bearer ' + session.token);
  xhr.upload.onprogress = ({loaded}) => bar.value = done + 0.95 * loaded / file.size;
  xhr.onloadend = () => {
    clearInterval(busy);
    if (!xhr.responseText.startsWith('{')) return reject({error: xhr.status === 503 ? 'busy' : 'update_lost'});
    (xhr.status === 200 ? resolve : reject)(JSON.parse(xhr.responseText));
  };
  xhr.send(file);
}));

// The clock may restart before it can be asked again.
function learn(reply) {
  known = reply;
  askedIn = session.token + (status.update = reply.state);
  refresh();
}

async function install(file) {
  if (file.size > MOST_BYTES) throw {error: 'update_file'};
  say();
  try {
    for (const [done, route] of ['check', 'install'].entries()) {
      [step, bar.value] = ['update_' + route, done];
      refresh();
      learn(await upload(route, file, done));
    }
  } catch (error) {
    askedIn = null;  // the other release may have been erased
    throw error;
  } finally {
    step = '';
    refresh();
  }
}

async function goBack() {
  if (!await sure(el('p', t('update_back_sure', known.other)), 'update_back_yes')) return;
  learn(await api('update/back', {}));
}

export default function updateCard() {
  const picker = el('input', {
    type: 'file', name: 'update', hidden: true,
    onchange() {
      const [file] = picker.files;
      picker.value = '';
      install(file).catch(complain);
    },
  });
  const choices = () => {
    if (askedIn !== session.token + status.update) {
      askedIn = session.token + status.update;
      api('update').then(learn, error => (askedIn = null, known || complain(error)));
    }
    if (!known || step) return;
    const timeless = status.parts.rtc !== 'ok' && note('warn', t('update_no_rtc'));
    if (status.update === 'restarting') return [note('ok', t('update_restarting', known.other)), timeless, help('update_rejoin')];
    return [
      status.update === 'went_back' && note('warn', t('update_went_back')),
      (known.has_key || known.other) && timeless,
      status.update === 'on_trial' ? note('ok', t('update_on_trial'))
        : known.has_key ? [help('update_help'), button('update_choose', () => picker.click(), '.main')]
        : note('warn', t('error_update_no_key')),
      known.other && button([t('update_back', known.other)], goBack),
    ];
  };
  return card('', el('p', t('update_running', hello.version, status.board)), picker, live(choices),
    shownIf(() => step, live(() => step && t(step), 'p'), bar));
}
