// The clock's condition, in plain words.

import {api, whileShown} from './api.js';
import {button, card, el, fill, note} from './dom.js';
import {saved} from './draft.js';
import {say} from './frame.js';
import {showCurrent} from './home.js';
import {previewed} from './preview.js';
import {duration, longDate, t} from './words.js';

const NOTICED_GAP_S = 30;
export let status, statusAt;

export async function refreshStatus() {
  status = await api('status');
  statusAt = Date.now();
}

// Null while the clock doesn't know the time.
export const clockNow = () => status.unix_ms && status.unix_ms + Date.now() - statusAt;
const gapFromPhoneS = () => Math.abs(status.unix_ms - statusAt) / 1000;

// Redraws only when the words change, so that a button isn't swapped under a finger.
function withStatus(render, everyMs = 5000) {
  const node = el('.stack', render());
  whileShown(node, everyMs, async () => {
    await refreshStatus();
    const fresh = el('', render());
    if (fresh.textContent !== node.textContent) fill(node, [...fresh.children]);
  });
  return node;
}

export async function setClockFromPhone() {
  await api('time', () => ({unix_ms: Date.now()}));
  await refreshStatus();
}

export const takeTimeButton = () => button('take_time', async () => {
  await setClockFromPhone();
  showCurrent();
  say('ok', t('time_taken'));
}, '.main');

export function problems() {
  return withStatus(() => {
    const {time, wifi, parts, notice} = status;
    return [
      notice && note('warn', t(notice)),
      !time.trusted && note('bad', t('time_unknown'), takeTimeButton()),
      time.trusted && time.doubtful && note('warn', t('time_doubtful'), takeTimeButton()),
      time.trusted && !time.doubtful && gapFromPhoneS() > NOTICED_GAP_S && note('warn', t('time_differs', duration(gapFromPhoneS()))),
      time.rtc_battery === 'replace' && note('warn', t('battery_replace')),
      Object.keys(parts).map(part => parts[part] === 'missing' && note('warn', t(part + '_missing'))),
      wifi.problem && note('warn', t('wifi_' + wifi.problem, saved.wifi_ssid)),
    ];
  });
}

export function wifiState() {
  return withStatus(() => {
    const {address, problem} = status.wifi;
    if (problem) return note('warn', t('wifi_' + problem, saved.wifi_ssid));
    return saved.wifi_ssid && note('ok', t(address ? 'wifi_joined' : 'wifi_joining', saved.wifi_ssid, address));
  }, 2000);
}

// The clock's time beside the phone's, both in the mosque's zone.
export function clockCard(...actions) {
  return previewed(({offset_s}) => {
    const reading = (key, unixMs) => {
      const iso = unixMs && new Date(unixMs + offset_s * 1000).toISOString();
      return el('', el('b', t(key)), el('p.big', iso ? iso.slice(11, 19) : '--:--'),
        el('small', iso ? longDate(iso.slice(0, 10)) : t('not_set')));
    };
    const both = el('.stack.centre');
    const tick = async () => fill(both, reading('on_clock', clockNow()), reading('on_phone', Date.now()));
    tick();
    whileShown(both, 250, tick, true);
    return el('section', both, el('small', t('take_time_help', saved.zone)), actions);
  });
}

export function healthCard() {
  const line = (key, text) => el('', el('small', t(key)), text);
  return card('health', withStatus(() => {
    const {time, parts} = status;
    const synced = time.trusted && time.last_sync_s !== null;
    return [
      line('source', t('source_' + time.source)),
      synced && line('last_sync', t('ago', duration(Math.max(0, time.utc_ms / 1000 - time.last_sync_s)))),
      time.error_ms !== null && line('time_error', t('at_most', duration(Math.ceil(time.error_ms / 1000)))),
      line('battery', t('battery_' + time.rtc_battery)),
      Object.keys(parts).map(part => line('part_' + part, t(parts[part] === 'missing' ? part + '_missing' : 'part_' + parts[part]))),
    ];
  }));
}
