// A live picture of the LED panel.

import {api, whileShown} from './api.js';
import {el} from './dom.js';
import {hasWord, t} from './words.js';

const LED_PX = 10;

function drawPanel(canvas, {width, height, pixels}) {
  const bytes = atob(pixels);
  const pen = canvas.getContext('2d');
  canvas.width = width * LED_PX;
  canvas.height = height * LED_PX;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const lit = bytes.charCodeAt((y * width + x) >> 3) & 128 >> (x & 7);
      pen.fillStyle = lit ? '#ff4a30' : '#261614';
      pen.beginPath();
      pen.arc((x + .5) * LED_PX, (y + .5) * LED_PX, LED_PX * (lit ? .45 : .35), 0, 7);
      pen.fill();
    }
  }
}

export function livePanel() {
  const canvas = el('canvas', {width: 640, height: 160, role: 'img', 'aria-label': t('live_panel')});
  const reason = el('small.centre', {hidden: true});
  whileShown(canvas, 500, async () => {
    const panel = await api('panel');
    drawPanel(canvas, panel);
    // A panel that is off on purpose looks just like a broken one.
    const key = 'dark_' + panel.phase;
    reason.hidden = !hasWord(key) || /[^\0]/.test(atob(panel.pixels));
    if (!reason.hidden) reason.textContent = t(key);
  });
  return [canvas, reason];
}
