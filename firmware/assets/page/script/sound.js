// Trying the sound, and choosing the recitation for each prayer and weekday.

import {api} from './api.js';
import {button, caption, card, el} from './dom.js';
import {unsaved} from './draft.js';
import {control, range, ruleOf} from './fields.js';
import {say} from './frame.js';
import {status} from './status.js';
import {nth, t} from './words.js';

const FRIDAY = 4;

export function soundTest() {
  const play = kind => async () => {
    await api('sound', {kind});
    if (kind !== 'stop') say('ok', t(unsaved() ? 'sound_unsaved' : 'sound_playing'));
  };
  return card('sound_test', el('.row',
    button('test_buzzer', play('buzzer')),
    status.parts.audio !== 'none' && button('test_audio', play('audio')),
    button('stop', play('stop'))));
}

export function tartilTracks() {
  const [, services, [, , days, rule]] = ruleOf('tartil_tracks');
  const prayers = services.filter(name => name !== 'jumat');
  const cell = (prayer, day) => {
    const input = control(`tartil_tracks.${prayer}.${day}`, rule);
    input.setAttribute('aria-label', `${t(prayer)} ${nth('weekdays', day)}`);
    return el('td', input);
  };
  return [
    el('table.tracks',
      el('tr', el('td'), prayers.map(prayer => el('th', t(prayer)))),
      range(0, days - 1).map(day =>
        el('tr', el('th', {scope: 'row'}, nth('weekdays_short', day)), prayers.map(prayer => cell(prayer, day))))),
    el('label.beside', caption('jumat_track'), control('tartil_tracks.jumat.' + FRIDAY, rule)),
  ];
}
