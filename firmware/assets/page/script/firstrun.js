// The first run: language, password, place, time, Wi-Fi, done. Each step saves as it goes.

import {LANGUAGES} from 'built';
import {newPasswordForm} from './access.js';
import {inTouch} from './api.js';
import {zoneTableAdvice} from './authority.js';
import {restoreForm} from './backup.js';
import {card, el, folded, icon, live, note} from './dom.js';
import {draft, dropDraft, save, saveNow, saved, typed} from './draft.js';
import {range} from './fields.js';
import {button, show} from './frame.js';
import {clockCard, problems, takePhoneTime} from './health.js';
import {saveAndLeave, wifiOutcome} from './leaving.js';
import {livePanel} from './panel.js';
import {speak} from './parts.js';
import {placeForm, settlePlace} from './place.js';
import {timesCard} from './preview.js';
import {report} from './remarks.js';
import {backTo, go, goInstead, screenName} from './router.js';
import {clockNow, hear, hello, status} from './status.js';
import {wifiForm} from './wifi.js';
import {language, t} from './words.js';

const STEP_COUNT = 5;

function showStep(number, key, content, actions, back) {
  const steps = el('.steps', range(1, STEP_COUNT).map(at => el(at > number ? 'i' : 'i.on')));
  show({title: t(key), subtitle: t('step', number, STEP_COUNT), content: [steps, content], actions, back: back && backTo(back)});
}

export function askLanguage() {
  const pick = (name, at) => button('language_' + name, async () => {
    await speak(name);
    go(hello.claimed ? '3' : '2');
  }, at ? '' : '.main');
  showStep(1, 'welcome', el('section.welcome', icon('logo'), el('p', t('welcome_help')), Object.keys(LANGUAGES).map(pick)));
}

export function askPassword() {
  const [form, send] = newPasswordForm();
  showStep(2, 'choose_password', form, [button('next', async () => {
    await send();
    if (saved.latitude === null) return goInstead('3');
    if (language !== saved.language) await saveNow({language});
    goInstead('');
    resumeFirstRun();
  }, '.main')], '1');
}

export function askPlace() {
  const next = async () => {
    if (!await settlePlace()) return;
    if (draft.latitude === null || typed.place?.trim()) throw {error: 'pick_place', field: 'place'};
    draft.language = language;
    await report(await save());
    go('4');
  };
  showStep(3, 'choose_place', [
    status.notice.startsWith('settings') && note('warn', t(status.notice)),
    placeForm(),
    card('', folded('have_backup', restoreForm(() => saved.latitude !== null && go('4')))),
  ], [button('next', next, '.main')], '1');
}

function askTime() {
  const take = button('take_time', async () => await takePhoneTime() && go('5'), '.main');
  showStep(4, 'set_time', clockCard('3'), [clockNow() && button('skip', () => go('5')), take], '3');
}

function askWifi() {
  const connect = async () => {
    if (!draft.wifi_ssid) throw {error: 'missing', field: 'wifi_ssid'};
    await report(await save());
    await hear();
    go('6');
  };
  showStep(5, 'choose_wifi', [el('p', t('choose_wifi_help')), wifiForm()],
    [button('skip', async () => await dropDraft() && go('6')), button('next', connect, '.main')], '4');
}

function showDone() {
  const ready = () => inTouch() && status.time.trusted && ['off', 'joined'].includes(status.wifi.state);
  show({
    title: live(() => t(ready() ? 'done' : 'nearly_done'), 'span'),
    subtitle: saved.place,
    back: backTo('5'),
    content: [livePanel(), problems(), wifiOutcome(), timesCard(), zoneTableAdvice(), el('p', t('done_help'))],
    actions: [button('more_settings', () => go('')), button('finish', saveAndLeave, '.main')],
  });
}

export const STEPS = {1: askLanguage, 3: askPlace, 4: askTime, 5: askWifi, 6: showDone};

// A phone that comes back in a new window has lost its step, but the clock shows what is left to do.
export function resumeFirstRun() {
  if (screenName()) return;
  if (status.time.last_sync_s === null && !saved.wifi_ssid && saved.latitude !== null && hello.at_clock) {
    goInstead('3');
    go('4');
  } else if (hello.at_clock && status.wifi.problem === 'wrong_password') {
    go('wifi');
  }
}
