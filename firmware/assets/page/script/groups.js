// Every setting, grouped as a takmir thinks of them; those changed most often come first.

import {changePasswordForm} from './access.js';
import {announcementsForm} from './announcements.js';
import {backupCard, logCard} from './backup.js';
import {caption, card, el, folded, note} from './dom.js';
import {draft, shownIf} from './draft.js';
import {choice, control, field, ruleOf, slider, table, withLetterCheck} from './fields.js';
import {hijriToday, isbatForm} from './isbat.js';
import {livePanel} from './panel.js';
import {placeForm} from './place.js';
import {timesCard} from './preview.js';
import {soundTest, tartilTracks} from './sound.js';
import {clockCard, healthCard, status, takeTimeButton, wifiState} from './status.js';
import {timeServers, wifiForm} from './wifi.js';
import {t} from './words.js';

const fields = (...keys) => keys.map(key => field(key));
const help = key => el('small', t(key));
const methodIs = (...names) => () => names.includes(draft.method);

// A MAX7219 strip counts its 8×8 modules, and has one row.
function panelSize() {
  if (status.panel === 'p10') return fields('panels_wide', 'panels_high');
  const sizes = [[null, t('usual')], [4, '32×8'], [8, '64×8']];
  return el('label.beside', t('panel_size'), choice('panels_wide', sizes));
}

export const GROUPS = {
  info: () => [card('', withLetterCheck(field('mosque_name'))), announcementsForm()],
  iqomah: () => [
    card('minutes_each', help('minutes_each_help'), table('adzan_min', 'iqomah_min', 'prayer_min')),
    card('', fields('final_beeps_s', 'shaf_s'), folded('iqomah_fixed', help('iqomah_fixed_help'), table('iqomah_at'))),
  ],
  jumat: () => [
    card('jumat', el('label.beside', caption('holds_jumat'), control('jumat', ruleOf('jumat'))),
      shownIf(() => draft.jumat, fields('khutbah_min', 'jumat_at'))),
    card('ramadan_title', field('ramadan'),
      shownIf(() => draft.ramadan, fields('imsak_alert', 'iftar_countdown_min', 'tarawih_min'))),
  ],
  hijri: () => [
    hijriToday(),
    card('hijri_moves', help('hijri_moves_help'), isbatForm()),
    card('', fields('hijri_calendar', 'hijri_shift_days', 'show_pasaran')),
  ],
  sound: () => [
    soundTest(),
    card('', field('buzzer'), slider('volume'), field('adzan_audio'),
      status.parts.audio === 'none' && note('warn', t('audio_none'))),
    card('before_adzan', help('before_adzan_help'), table('tartil_min', 'tarhim_min')),
    card('tracks', help('tracks_help'), fields('adzan_track', 'subuh_adzan_track', 'tarhim_track'),
      folded('tartil_tracks', tartilTracks())),
    card('', folded('amplifier', fields('relay_lead_s', 'relay_hold_s'))),
  ],
  panel: () => [
    livePanel(),
    card('', slider('brightness_day'), slider('brightness_night'), fields('scroll_speed', 'language')),
    card('sleep', help('sleep_help'), fields('sleep_from', 'sleep_until')),
    card('panel_size', help('panel_size_help'), panelSize()),
  ],
  place: placeForm,
  hisab: () => [
    card('', field('method'),
      shownIf(methodIs('custom'), fields('subuh_angle_deg', 'maghrib_angle_deg', 'isya_angle_deg', 'isya_after_min')),
      field('asar')),
    timesCard(),
    card('adjust', help('adjust_help'), table('margin_min', 'correction_min'), field('imsak_before_min')),
    card('', folded('for_experts', fields('sun_hour_ut', 'night_cap', 'polar_rule'))),
  ],
  clock: () => [clockCard(takeTimeButton()), healthCard()],
  wifi: () => [wifiState(), wifiForm(), card('', folded('for_experts', timeServers()))],
  care: () => [backupCard(), logCard()],
  password: changePasswordForm,
};
