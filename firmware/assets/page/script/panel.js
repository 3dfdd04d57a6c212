// A live picture of the LED panel, and the sizes that it can have.

import {PANEL_SIZES} from 'built';
import {api, attended, inTouch} from './api.js';
import {el, follow, help, labelled, live} from './dom.js';
import {draft, edit} from './draft.js';
import {select} from './fields.js';
import {same} from './merge.js';
import {part} from './parts.js';
import {status} from './status.js';
import {hasWord, t} from './words.js';

const LED_PX = 10;

function drawPanel(canvas, {width, height, pixels, ink}) {
  if (canvas.shows === width + pixels + ink) return;
  canvas.shows = width + pixels + ink;
  const bytes = atob(pixels);
  const pen = canvas.getContext('2d');
  canvas.width = width * LED_PX;
  canvas.height = height * LED_PX;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const lit = bytes.charCodeAt((y * width + x) >> 3) & 128 >> (x & 7);
      const holds = ([left, top, wide, high]) => x >= left && x < left + wide && y >= top && y < top + high;
      pen.fillStyle = lit ? ink?.find(holds)[4] ?? '#ff4a30' : ink ? '#1c1c1e' : '#261614';
      pen.beginPath();
      pen.arc((x + .5) * LED_PX, (y + .5) * LED_PX, LED_PX * (lit ? .45 : .35), 0, 7);
      pen.fill();
    }
  }
}

let lastPanel = {width: 64, height: 16, pixels: ''};

// An old picture is not shown: the clock may be off.
export function livePanel() {
  const canvas = el('canvas', {role: 'img', 'aria-label': t('live_panel')});
  let asking;
  // A panel that is off on purpose looks just like a broken one.
  const reason = () => inTouch() && hasWord('dark_' + lastPanel.phase) && !/[^\0]/.test(atob(lastPanel.pixels)) && help('dark_' + lastPanel.phase);
  drawPanel(canvas, {...lastPanel, pixels: ''});
  follow(canvas, async () => {
    if (!inTouch()) return drawPanel(canvas, {...lastPanel, pixels: ''});
    if (asking || !canvas.isConnected || !attended()) return;
    asking = true;
    await api('panel').then(panel => drawPanel(canvas, lastPanel = panel), () => {});
    asking = false;
  });
  canvas.hidden = !status.panel;
  return [status.segments && part('digits', () => inTouch() && lastPanel.segments), canvas, live(reason, '.stack.centre')];
}

export function panelSize() {
  const current = [draft.panels_wide, draft.panels_high];
  const sizes = [[null, null], ...PANEL_SIZES[status.panel].filter(([wide, high]) => wide * high <= status.most_panels)];
  if (!sizes.some(size => same(size, current))) sizes.push(current);
  const name = ([wide, high]) => wide || high ? `${wide ?? t('usual')} × ${high ?? t('usual')}` : t('usual');
  return labelled('panel_size', select('panels_wide', sizes.map(size => [size, name(size)]), current, ([wide, high]) => {
    draft.panels_high = high;
    edit('panels_wide', wide);
  }));
}
