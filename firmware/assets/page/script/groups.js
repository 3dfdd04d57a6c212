// Every setting, grouped as a takmir thinks of them; those changed most often come first.

import {SCHEMA} from 'built';
import {changePasswordForm} from './access.js';
import {announcementsForm} from './announcements.js';
import {authorityCard, methodField} from './authority.js';
import {backupCards, logCard} from './backup.js';
import {caption, card, el, folded, help, live} from './dom.js';
import {applies, control, field, fields, panelText, ruleOf, slider, table} from './fields.js';
import {button} from './frame.js';
import {clockCard, healthCard, takeTimeButton} from './health.js';
import {hijriToday, isbatForm, shiftField} from './isbat.js';
import {mustJoin, saveAndLeave} from './leaving.js';
import {livePanel, panelSize} from './panel.js';
import {part} from './parts.js';
import {placeForm} from './place.js';
import {iqomahCard, timesCard} from './preview.js';
import {soundTest, tartilTracks} from './sound.js';
import {status} from './status.js';
import {wifiForm, wifiNote} from './wifi.js';

const GROUPS = {
  info: () => [card('', panelText('mosque_name', ruleOf('mosque_name')[1], 2)), applies('announcements') ? announcementsForm() : help('no_running_text')],
  iqomah: () => [
    iqomahCard(),
    card('minutes_each', help('minutes_each_help'), table('adzan_min', 'iqomah_min', 'prayer_min')),
    card('iqomah_fixed', help('iqomah_fixed_help'), table('iqomah_at')),
    card('', fields('final_beeps_s', 'shaf_s')),
  ],
  jumat: () => [
    card('jumat', el('label.beside', caption('holds_jumat'), control('jumat', ruleOf('jumat'))), fields('khutbah_min', 'jumat_at')),
    card('ramadan_title', fields('ramadan', 'imsak_alert', 'iftar_countdown_min', 'tarawih_min')),
  ],
  hijri: () => [
    hijriToday(),
    card('isbat', help('isbat_help'), isbatForm()),
    card('', field('hijri_calendar'), shiftField(), field('show_pasaran')),
  ],
  sound: () => [
    soundTest(),
    card('', field('buzzer'), slider('volume'), field('adzan_audio')),
    card('before_adzan', help('before_adzan_help'), table('tartil_min', 'tarhim_min')),
    card('tracks', help('tracks_help'), fields('adzan_track', 'subuh_adzan_track', 'tarhim_track'),
      folded('tartil_tracks', tartilTracks())),
    card('', folded('amplifier', fields('relay_lead_s', 'relay_hold_s'))),
  ],
  panel: () => [
    livePanel(),
    applies('layout') && status.panel !== 'max7219' && card('', field('layout')),
    status.panel === 'hub75' && part('themes'),
    card('', applies('brightness_day') ? [slider('brightness_day'), slider('brightness_night')] : help('no_dimming'),
      fields('scroll_speed', 'language')),
    card('sleep', help('sleep_help'), fields('sleep_from', 'sleep_until')),
    applies('panels_wide') && status.panel !== 'hub75' && card('', panelSize()),
  ],
  pictures: () => part('pictures'),
  place: placeForm,
  hisab: () => [
    authorityCard(),
    timesCard(),
    card('adjust', help('adjust_help'), table('margin_min', 'correction_min'), field('imsak_before_min')),
    card('', methodField(),
      fields('subuh_angle_deg', 'maghrib_angle_deg', 'isya_angle_deg', 'isya_after_min', 'elevation_m', 'asar'),
      folded('for_experts', fields('sun_hour_ut', 'night_cap', 'polar_rule'))),
  ],
  table: () => part('table'),
  clock: () => [clockCard('place', takeTimeButton()), healthCard()],
  wifi: () => [
    live(() => wifiNote(mustJoin() && button('connect', saveAndLeave, '.main'))),
    wifiForm(),
    card('', folded('for_experts', field('ntp_servers'))),
  ],
  care: () => [backupCards(), logCard()],
  update: () => part('update'),
  password: changePasswordForm,
};

// Settings that have no control of their own name, or not always, or only in a part.
export const groupOf = {
  announcements: 'info', hijri_moves: 'hijri', longitude: 'place', zone_rule: 'place', panels_high: 'panel', layout: 'panel', theme: 'panel', timetable: 'table',
  arabic: 'pictures', pictures: 'pictures',
};
let allGroups;

// A setting that no group shows gets a control in one more, so it needs only its schema entry and its label.
export function groups() {
  if (allGroups) return allGroups;
  for (const [group, content] of Object.entries(GROUPS)) {
    for (const {name} of el('', content()).querySelectorAll('[name]')) groupOf[name.split('.')[0]] ??= group;
  }
  const others = Object.keys(SCHEMA).filter(key => !groupOf[key] && !status.unused.includes(key));
  for (const key of others) groupOf[key] = 'other';
  return allGroups = others.length ? {...GROUPS, other: () => card('', fields(...others))} : GROUPS;
}
