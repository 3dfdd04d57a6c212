// The clock's time and condition, in plain words.

import {api, inTouch} from './api.js';
import {card, el, help, live, note} from './dom.js';
import {saved} from './draft.js';
import {button, say, sure} from './frame.js';
import {askPreview, previewed} from './preview.js';
import {go} from './router.js';
import {clockNow, gapFromPhoneS, hear, status} from './status.js';
import {duration, isoAt, longDate, phoneOffsetS, t, timeAt} from './words.js';

const NOTICED_GAP_S = 30;
const QUICK_MS = 3000;
const SAVED = {asked: () => ({})};

const zoneGap = offsetS => t('zone_differs', saved.zone, duration(Math.abs(offsetS - phoneOffsetS())));

// False if the takmir says that the clock would then be wrong.
export async function takePhoneTime() {
  const {offset_s} = await askPreview({});
  const shows = el('p.big', t('clock_would_show', timeAt(Date.now(), offset_s).slice(0, 5)));
  if (offset_s !== phoneOffsetS() && !await sure([el('p', zoneGap(offset_s)), shows], 'that_is_right')) return false;
  let sentAt;
  await api('time', () => ({unix_ms: sentAt = Date.now()}));
  // A request that was held up carried a time that was past.
  if (Date.now() - sentAt > QUICK_MS) throw {error: 'time_slow'};
  await hear();
  return true;
}

export const takeTimeButton = () => button('take_time', async () => await takePhoneTime() && say('ok', t('time_taken')), '.main');

function partState(part) {
  if (status.parts[part] === 'missing') return part + '_missing';
  return part === 'audio' && status.audio_problem ? 'audio_' + status.audio_problem : 'part_' + status.parts[part];
}

export const partProblem = part => !partState(part).startsWith('part_') && note('warn', t(partState(part)));

export const problems = () => live(() => {
  const {time, parts, notice, plan} = status;
  return [
    notice && note('warn', t(notice)),
    !time.trusted ? note('bad', t('time_unknown'), takeTimeButton())
      : time.doubtful ? note('warn', t('time_doubtful'), takeTimeButton())
      : gapFromPhoneS() > NOTICED_GAP_S && note('warn', t('time_differs', duration(gapFromPhoneS()))),
    time.rtc_battery === 'replace' && note('warn', t('battery_replace')),
    Object.keys(parts).map(partProblem),
    status.update === 'went_back' && note('warn', t('update_went_back'), button('understood', () => api('update/seen', {}).then(hear))),
    plan === 'in_ram' && note('warn', t('error_storage')),
  ];
});

// Each time as its own screen shows it, so that a wrong zone can't hide.
export function clockCard(placeScreen, ...actions) {
  const reading = (key, unixMs, offsetS, otherwise) => el('', el('b', key),
    el('p.big', unixMs ? timeAt(unixMs, offsetS) : '--:--'),
    el('small', unixMs ? longDate(isoAt(unixMs, offsetS).slice(0, 10)) : otherwise));
  return previewed(({offset_s}) => el('section',
    live(() => [
      reading(t('on_clock', saved.zone), inTouch() && clockNow(), offset_s, inTouch() && t('not_set')),
      reading(t('on_phone'), Date.now()),
    ], '.stack.centre'),
    offset_s !== phoneOffsetS() && note('warn', zoneGap(offset_s), button('check_zone', () => go(placeScreen))),
    help('take_time_help'),
    actions), SAVED);
}

export function healthCard() {
  const line = (key, text) => el('', help(key), text);
  return card('health', live(() => {
    const {time, parts} = status;
    const synced = time.trusted && time.last_sync_s !== null;
    return [
      line('source', t('source_' + time.source)),
      synced && line('last_sync', t('ago', duration(Math.max(0, time.utc_ms / 1000 - time.last_sync_s)))),
      time.error_ms !== null && line('time_error', t('at_most', duration(Math.ceil(time.error_ms / 1000)))),
      line('battery', t('battery_' + time.rtc_battery)),
      Object.keys(parts).map(part => line('part_' + part, t(partState(part)))),
    ];
  }, '.stack.reported'));
}
