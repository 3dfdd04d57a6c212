// The end of a visit. The clock joins the mosque's Wi-Fi only once its own is closed.

import {api, inTouch} from './api.js';
import {card, el, live, note, shownIf} from './dom.js';
import {save, saved, unsaved} from './draft.js';
import {ask, button, show} from './frame.js';
import {takePhoneTime} from './health.js';
import {report} from './remarks.js';
import {backTo, go, goInstead} from './router.js';
import {session} from './session.js';
import {greet, hear, hello, status} from './status.js';
import {wifiFailed, wifiForm, wifiNote} from './wifi.js';
import {t} from './words.js';

export const mustJoin = () => hello.setup && ['waiting', 'failed'].includes(status.wifi.state);

async function logOut() {
  await api('logout', {});
  session.token = '';
  delete session.draft;  // the next clock has the same address
  goInstead('left');
}

export async function leave() {
  if (unsaved()) throw {error: 'unsaved'};
  await greet();
  await hear();
  if (!status.time.trusted) {
    const takeIt = await ask(el('p', t('time_unknown')), [true, t('take_time'), '.main'], [false, t('leave_anyway')]);
    if (takeIt && !await takePhoneTime()) return;
  }
  await api('finish', {});
  if (mustJoin()) go('joining');
  else await logOut();
}

export async function saveAndLeave() {
  await report(await save());
  await leave();
}

// Where a failure is told, it can be put right.
export const wifiOutcome = () => [live(wifiNote), shownIf(wifiFailed, wifiForm())];

export const showJoining = () => show({
  title: t('joining'),
  farewell: true,
  back: backTo(''),
  content: [live(() => !inTouch() && note('plain', t('wifi_waiting', saved.wifi_ssid))), wifiOutcome()],
  actions: [live(() => wifiFailed() ? button('connect', saveAndLeave, '.main') : button('log_out', logOut, '.main'))],
  wanted: () => inTouch() && ['failed', 'joined'].includes(status.wifi.state),
});

export const showLeft = () => show({
  title: t('left'),
  farewell: true,
  content: card('', el('p', t(hello.at_clock ? 'left_setup' : 'left_help')), button('log_in', () => goInstead(''))),
});
