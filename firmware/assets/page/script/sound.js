// Trying the sound.

import {api} from './api.js';
import {card, el, live, note} from './dom.js';
import {saved, unsaved} from './draft.js';
import {button, say} from './frame.js';
import {partProblem} from './health.js';
import {status} from './status.js';
import {t} from './words.js';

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
