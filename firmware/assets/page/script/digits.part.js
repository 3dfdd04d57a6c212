// A live picture of a seven-segment board. The clock says where its digits are drawn.

import {api} from './api.js';
import {el, follow} from './dom.js';
import {hasWord, t} from './words.js';

const GOLD = '#deba62';
let face, asking;

// `bytes` are as sent to the chain. Without them the digits are dark.
function draw(canvas, bytes) {
  const pen = canvas.getContext('2d');
  canvas.width = face.width;
  canvas.height = face.height;
  pen.fillStyle = '#093426';
  pen.fillRect(0, 0, face.width, face.height);
  pen.fillStyle = '#0a0909';
  pen.strokeStyle = GOLD;
  for (const box of face.windows) pen.fillRect(...box), pen.strokeRect(...box);
  Object.assign(pen, {fillStyle: GOLD, textAlign: 'center', textBaseline: 'middle'});
  for (const [name, x, y] of face.labels) {
    pen.font = `bold ${name === 'title' ? 40 : 30}px sans-serif`;
    pen.fillText(t(hasWord('face_' + name) ? 'face_' + name : name).toUpperCase(), x, y);
  }
  face.digits.forEach((digit, at) => [...digit?.shapes ?? ''].forEach((shape, bit) => {
    pen.setTransform(digit.scale, 0, 0, digit.scale, digit.x, digit.y);
    pen.fillStyle = digit.colour;
    pen.globalAlpha = bytes && (bytes[at] >> bit & 1) !== +digit.active_low ? 1 : .1;
    for (const outline of face.shapes[shape] ?? []) pen.fill(new Path2D(`M${outline}z`));
  }));
}

export default function liveDigits(bytes) {
  const canvas = el('canvas', {role: 'img', 'aria-label': t('live_digits')});
  return follow(canvas, () => {
    if (!face) return asking ||= api('segments').then(given => face = given, () => asking = null);
    if (canvas.shows === String(bytes())) return;
    canvas.shows = String(bytes());
    draw(canvas, bytes());
  });
}
