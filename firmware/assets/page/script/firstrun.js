// The first run: language, password, place, time, Wi-Fi, done. Each step saves as it goes.

import {newPasswordForm} from './access.js';
import {restoreForm} from './backup.js';
import {button, card, el, folded, icon, note} from './dom.js';
import {draft, dropDraft, save, saved} from './draft.js';
import {range, ruleOf} from './fields.js';
import {show} from './frame.js';
import {leave, showCurrent} from './home.js';
import {enterSettings, hello} from './main.js';
import {livePanel} from './panel.js';
import {placeForm} from './place.js';
import {timesCard} from './preview.js';
import {clockCard, clockNow, setClockFromPhone, status, wifiState} from './status.js';
import {wifiForm} from './wifi.js';
import {language, setLanguage, t} from './words.js';

const STEP_COUNT = 5;
export let inFirstRun = false;
export const endFirstRun = () => inFirstRun = false;

function showStep(number, key, content, actions, back) {
  inFirstRun = true;
  const steps = el('.steps', range(1, STEP_COUNT).map(at => el(at > number ? 'i' : 'i.on')));
  show({title: t(key), subtitle: t('step', number, STEP_COUNT), content: [steps, content], actions, back});
}

export function askLanguage() {
  const pick = name => button('language_' + name, async () => {
    setLanguage(name);
    if (hello.claimed) askPlace();
    else askPassword();
  }, name === 'id' ? '.main' : '');
  showStep(1, 'welcome', el('section.welcome', icon('logo'), el('p', t('welcome_help')), ruleOf('language')[1].map(pick)));
}

function askPassword() {
  const [form, send] = newPasswordForm();
  showStep(2, 'choose_password', form, [button('next', async () => {
    await send();
    await enterSettings(true);
  }, '.main')], askLanguage);
}

export function askPlace() {
  draft.language = language;
  const content = [status.notice && note('warn', t(status.notice)), placeForm(), card('', folded('have_backup', restoreForm()))];
  showStep(3, 'choose_place', content, [button('next', async () => {
    if (draft.latitude === null) throw {error: 'no_place', field: 'place'};
    await save();
    askTime();
  }, '.main')], askLanguage);
}

function askTime() {
  const take = button('take_time', async () => {
    await setClockFromPhone();
    askWifi();
  }, '.main');
  showStep(4, 'set_time', [clockCard()], [clockNow() && button('skip', askWifi), take], askPlace);
}

function askWifi() {
  const finish = async () => {
    await save();
    showDone();
  };
  const skip = () => {
    dropDraft();
    showDone();
  };
  showStep(5, 'choose_wifi', [el('p', t('choose_wifi_help')), wifiForm()],
    [button('skip', skip), button('connect', finish, '.main')], askTime);
}

function showDone() {
  const more = () => {
    inFirstRun = false;
    showCurrent();
  };
  show({
    title: t('done'),
    subtitle: t('done_thanks'),
    back: askWifi,
    content: [livePanel(), saved.wifi_ssid && wifiState(), timesCard(), el('p', t('done_help'))],
    actions: [button('more_settings', more), button('finish', leave, '.main')],
  });
}
