// Text as LEDs, shaped by the phone's own fonts. A picture is a list of columns, the top LED in bit 0.

export const ROWS = 16;
const FINE = 4;  // drawn at this many pixels to an LED
const LARGEST_PX = 16;
const STRETCH = 1.3;  // a panel is short of height, not width; this parts the teeth and the dots
const LIT = .42;  // of an LED's square, so that a thin stroke is not lost
const DOT_LEDS = 2.9;
const RIGHT_TO_LEFT = /(?=\p{L})[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Thaana}]/gu;
// Vowel marks would blur into the dots, and emoji into blots.
const LEFT_OUT = /[\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06dc\u06df-\u06e8\u06ea-\u06ed\u08d3-\u08ff\ufe0f\u{1f000}-\u{1faff}\u2600-\u27bf]/gu;
const NUDGES = [[0, 0], [0, 1], [1, 0], [-1, 0], [1, 1], [-1, 1], [0, -1], [0, 2]];  // y is away from the line

// A phrase that is one character, such as ﷺ, is too small to read.
const spelt = text => text.replace(/\ufdfd/g, 'بسم الله الرحمن الرحيم').replace(/[\ufdfa\ufdfb]/g, ' $&').normalize('NFKC')
  .replace(LEFT_OUT, '').replace(/\u0671/g, 'ا').replace(/\s+/g, ' ').trim();

// By most of its letters, not its first: a notice often only opens in Arabic.
const isRightToLeft = text => 2 * text.match(RIGHT_TO_LEFT)?.length > text.match(/\p{L}/gu)?.length;

function drawn(text, rtl) {
  const canvas = document.createElement('canvas'), pen = canvas.getContext('2d');
  const fontOf = size => `${size * FINE}px sans-serif`;
  // A canvas off the page may take no direction, but these marks work anywhere.
  text = (rtl ? '\u202b' : '\u202a') + text + '\u202c';
  let size = LARGEST_PX + .5, box;
  do {
    pen.font = fontOf(size -= .5);
    box = pen.measureText(text);
  } while (box.actualBoundingBoxAscent + box.actualBoundingBoxDescent > (ROWS - .5) * FINE && size > 6);
  const width = canvas.width = Math.ceil(box.width * STRETCH) + 12 * FINE, height = canvas.height = (ROWS + 2) * FINE;
  const line = Math.round((height + box.actualBoundingBoxAscent - box.actualBoundingBoxDescent) / 2);
  pen.font = fontOf(size);
  pen.scale(STRETCH, 1);
  pen.fillText(text, 4 * FINE, line);
  const {data} = pen.getImageData(0, 0, width, height);
  return {width, line, ink: Uint8Array.from({length: width * height}, (_, at) => data[4 * at + 3] > 127)};
}

// Each connected shape: its pixels, and their bounds.
function shapesOf({width, ink}) {
  const shapes = [];
  ink.forEach((_, start) => {
    if (!ink[start]) return;
    const points = [], shape = {points, left: width, right: 0, top: Infinity, bottom: 0};
    for (const waiting = [start]; waiting.length;) {
      const at = waiting.pop(), x = at % width, y = (at - x) / width;
      if (!ink[at]) continue;
      ink[at] = 0;
      points.push([x, y]);
      waiting.push(at - 1, at + 1, at - width, at + width);
      shape.left = Math.min(shape.left, x);
      shape.right = Math.max(shape.right, x + 1);
      shape.top = Math.min(shape.top, y);
      shape.bottom = Math.max(shape.bottom, y + 1);
    }
    shapes.push(shape);
  });
  return shapes;
}

// How much of each LED the points cover, once moved. An LED's key is x * 32 + y.
function cover(points, dx, dy) {
  const leds = new Map();
  for (const [x, y] of points) {
    const key = Math.floor((x + dx) / FINE) * 32 + Math.floor((y + dy) / FINE);
    leds.set(key, (leds.get(key) ?? 0) + 1 / FINE ** 2);
  }
  return leds;
}

// Of the shifts within an LED, the one that leaves strokes least astride two.
const sharpest = coverAt => [-1, 0, 1, -2].map(shift => [shift, [...coverAt(shift).values()].reduce((sum, part) => sum + part * part, 0)])
  .reduce((best, each) => each[1] > best[1] ? each : best)[0];

// Dots tell one letter from another, so each is placed by itself, clear of all else.
function placeDot(columns, {left, right, top, bottom}, dy, line) {
  const away = top + bottom < 2 * line ? -1 : 1;
  const places = [...bottom - top > 1.4 * FINE ? [2] : [], 1].flatMap(size => NUDGES.map(([nudgeX, nudgeY]) => {
    const x = Math.round((left + right) / 2 / FINE - size / 2) + nudgeX;
    const y = Math.round(((top + bottom) / 2 + dy) / FINE - size / 2) - 1 + away * nudgeY;
    return {x, size, bits: (2 * size - 1) << Math.max(0, Math.min(ROWS - size, y))};
  }));
  const isClear = ({x, size, bits}) => columns.slice(x - 1, x + size + 1).every(column => !(column & (bits | bits << 1 | bits >> 1)));
  const {x, size, bits} = places.find(isClear) ?? places[places.length - NUDGES.length];
  for (let at = x; at < x + size; at++) columns[at] |= bits;
}

export function trimmed(columns) {
  const lit = columns.map(Boolean);
  return columns.slice(Math.max(0, lit.indexOf(true)), lit.lastIndexOf(true) + 1);
}

export function lettered(typed) {
  const text = spelt(typed), rtl = isRightToLeft(text), picture = drawn(text, rtl), shapes = shapesOf(picture);
  const isDot = ({left, right, top, bottom}) => Math.max((right - left) / STRETCH, bottom - top) <= DOT_LEDS * FINE;
  const letters = shapes.filter(shape => !isDot(shape)), all = letters.flatMap(({points}) => points);
  const dy = sharpest(shift => cover(all, 0, shift));
  const columns = Array(Math.ceil(picture.width / FINE)).fill(0);
  for (const {points} of letters) {
    for (const [key, part] of cover(points, sharpest(shift => cover(points, shift, dy)), dy)) {
      const y = key % 32 - 1;
      if (part >= LIT && y >= 0 && y < ROWS) columns[key >> 5] |= 1 << y;
    }
  }
  const fromLine = ({top}) => Math.abs(top - picture.line);
  for (const dot of shapes.filter(isDot).sort((a, b) => fromLine(a) - fromLine(b))) placeDot(columns, dot, dy, picture.line);
  return {rtl, rows: ROWS, columns: trimmed(columns)};
}
