// Every setting, grouped as a takmir thinks of them; those changed most often come first.

import {SCHEMA} from 'built';
import {changePasswordForm} from './access.js';
import {authorityCard, methodField} from './authority.js';
import {backupCards, logCard} from './backup.js';
import {caption, card, el, folded, help, live, shownIf} from './dom.js';
import {draft, edit} from './draft.js';
import {applies, control, field, fields, panelText, ruleOf, slider, table} from './fields.js';
import {button} from './frame.js';
import {clockCard, healthCard, takeTimeButton} from './health.js';
import {hijriToday, isbatForm, shiftField} from './isbat.js';
import {mustJoin, saveAndLeave} from './leaving.js';
import {livePanel, panelSize} from './panel.js';
import {part} from './parts.js';
import {placeForm} from './place.js';
import {iqomahCard, timesCard} from './preview.js';
import {soundTest} from './sound.js';
import {status} from './status.js';
import {wifiForm, wifiNote} from './wifi.js';
import {fieldName} from './words.js';

const each = (group, keys) => Object.fromEntries(keys.split(' ').map(key => [key, group]));

function laterJumats() {
  const inputs = [0, 1].map(at => el('input', {
    type: 'time', name: 'jumat_later.' + at, value: draft.jumat_later[at], 'aria-label': fieldName('jumat_later.' + at),
    oninput: () => edit('jumat_later', inputs.map(input => input.value).filter(Boolean)),
  }));
  const clear = () => inputs.forEach(input => (input.value = '', input.oninput()));
  return shownIf(() => draft.jumat, folded('later_jumats', help('jumat_later_help'), el('.row', inputs), button('remove', clear, '.danger')));
}

// The home screen has these. The rest are a level down.
export const DAILY = ['info', 'urgent', 'officers', 'cash'];
// A screen that is of no use on a clock to which this setting doesn't apply.
const NEEDS = {urgent: 'announcements', officers: 'officers', cash: 'cash', phrases: 'phrases'};
export const isOffered = name => !(name in NEEDS) || applies(NEEDS[name]);

const GROUPS = {
  info: () => [
    applies('announcements') ? part('notices', 'announcements') : help('no_running_text'),
    card('', panelText('mosque_name', ruleOf('mosque_name')[1], 2)),
  ],
  urgent: () => part('notices', 'urgent'),
  officers: () => part('rota'),
  cash: () => part('notices', 'cash'),
  iqomah: () => [
    iqomahCard(),
    card('minutes_each', help('minutes_each_help'), table('adzan_min', 'iqomah_min', 'prayer_min')),
    card('iqomah_fixed', help('iqomah_fixed_help'), table('iqomah_at')),
    card('', fields('final_beeps_s', 'shaf_s')),
  ],
  jamaah: () => part('jamaah'),
  jumat: () => [
    card('jumat', el('label.beside', caption('holds_jumat'), control('jumat', ruleOf('jumat'))), fields('khutbah_min', 'jumat_at'), laterJumats()),
    card('ramadan_title', fields('ramadan', 'imsak_alert', 'iftar_countdown_min', 'tarawih_min')),
    part('feasts'),
  ],
  hijri: () => [
    hijriToday(),
    card('isbat', help('isbat_help'), isbatForm()),
    card('', field('hijri_calendar'), shiftField(), field('show_pasaran')),
  ],
  sound: () => [
    soundTest(),
    card('', field('buzzer'), slider('volume'), folded('own_volumes', table('prayer_volume')), field('adzan_audio')),
    card('before_adzan', help('before_adzan_help'), table('tartil_min', 'tarhim_min')),
    part('tracks'),
    card('', field('quiet_min'), folded('amplifier', fields('relay_lead_s', 'relay_hold_s'))),
  ],
  bells: () => part('bells'),
  plan: () => part('plan'),
  panel: () => [
    livePanel(),
    applies('layout') && status.panel !== 'max7219' && card('', field('layout')),
    status.panel === 'hub75' && part('themes'),
    card('', applies('brightness_day') ? [slider('brightness_day'), slider('brightness_night')] : help('no_dimming'),
      fields('scroll_speed', 'language')),
    card('sleep', help('sleep_help'), fields('sleep_from', 'sleep_until')),
    applies('panels_wide') && status.panel !== 'hub75' && card('', panelSize()),
  ],
  pages: () => part('pages', 'pages'),
  phrases: () => part('pages', 'phrases'),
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
  style: () => part('style'),
  update: () => part('update'),
  password: changePasswordForm,
};

// Settings that have no control of their own name, or not always, or only in a part.
export const groupOf = {
  announcements: 'info', hijri_moves: 'hijri', longitude: 'place', zone_rule: 'place', panels_wide: 'panel', panels_high: 'panel', layout: 'panel', theme: 'panel', timetable: 'table',
  iqomah_rules: 'jamaah', iqomah_table: 'jamaah', bell_timetable: 'bells', relay_bell: 'bells',
  ...each('jumat', 'jumat_later ramadan_iqomah_min sahur_min sahur_track eid_at eid_min takbiran_min takbiran_track'),
  ...each('sound', 'adzan_track subuh_adzan_track tarhim_track tartil_tracks playlists card'),
  officers: 'officers', tarawih_officers: 'officers', cash: 'cash', phrases: 'phrases',
  pages: 'pages', page_s: 'pages', twelve_hours: 'pages', istiwa_clock: 'pages', temperature_offset_c: 'pages',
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
