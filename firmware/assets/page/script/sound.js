// Trying the sound, and choosing the recitation for each prayer and weekday.

import {api} from './api.js';
import {card, el, live, note} from './dom.js';
import {saved, unsaved} from './draft.js';
import {control, range, ruleOf} from './fields.js';
import {button, say} from './frame.js';
import {partProblem} from './health.js';
import {status} from './status.js';
import {nth, t} from './words.js';

const FRIDAY = 4;

export function soundTest() {
  const play = kind => async () => {
    await api('sound', {kind});
    if (kind === 'audio' && !saved.volume) say('warn', t('sound_muted'));
    else say('ok', kind !== 'stop' && t(unsaved() ? 'sound_unsaved' : 'sound_playing'));
  };
  const fitted = status.parts.audio !== 'none';
  return card('sound_test',
    el('.row', button('test_buzzer', play('buzzer')), fitted && button('test_audio', play('audio')), button('stop', play('stop'))),
    fitted ? live(() => partProblem('audio')) : note('warn', t('audio_none')));
}

export function tartilTracks() {
  const [, services, [, , days, rule]] = ruleOf('tartil_tracks');
  const track = (prayer, day) => el('label', el('small', nth('weekdays_short', day)), control(`tartil_tracks.${prayer}.${day}`, rule));
  return services.map(prayer => el('', {role: 'group', 'aria-label': t(prayer)}, el('b', t(prayer)),
    el('.days', (prayer === 'jumat' ? [FRIDAY] : range(0, days - 1)).map(day => track(prayer, day)))));
}
