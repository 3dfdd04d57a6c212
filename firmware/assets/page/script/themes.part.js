// A colour panel's themes, each as a small wall to tap.

import {THEMES} from 'built';
import {card, el, follow} from './dom.js';
import {draft, edit} from './draft.js';
import {t} from './words.js';

function swatch(colours) {
  const canvas = el('canvas', {width: 320, height: 220, 'aria-hidden': 'true'});
  const pen = canvas.getContext('2d');
  const write = (role, text, size, x, y, align) => {
    Object.assign(pen, {fillStyle: colours[role], font: `bold ${size}px sans-serif`, textAlign: align});
    pen.fillText(text, x, y);
  };
  write('clock', '17:42', 76, 160, 76, 'center');
  write('name', t('asar'), 34, 16, 122, 'left');
  write('time', '15:24', 34, 304, 122, 'right');
  write('next', t('maghrib'), 34, 16, 162, 'left');
  write('next', '18:12', 34, 304, 162, 'right');
  write('line', "Assalamu'alaikum", 28, 160, 204, 'center');
  return canvas;
}

function option([name, colours]) {
  const button = el('button', {type: 'button', name: 'theme', onclick: () => edit('theme', name)}, swatch(colours), t('theme_' + name));
  return follow(button, () => button.setAttribute('aria-pressed', draft.theme === name));
}

export default () => card('theme', el('.themes', Object.entries(THEMES).map(option)));
