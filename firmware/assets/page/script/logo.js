// An image file as LEDs: whatever stands out from its ground is lit.

import {trimmed} from './lettering.js';

export const MOST_MB = 10;
const LONGEST_PX = 512;
const FAINTEST = 24;  // of 255: less than this is a JPEG's noise, or paper's

// The page may load images only from data: addresses.
const decoded = file => new Promise((resolve, reject) => {
  const reader = new FileReader(), image = new Image();
  reader.onerror = image.onerror = () => reject({error: 'logo_file'});
  reader.onload = () => image.src = reader.result;
  image.onload = () => resolve(image);
  reader.readAsDataURL(file);
});

const median = values => values.sort((a, b) => a - b)[values.length >> 1];

// Gives how far each pixel is from the ground, from 0 to 1, and the bounds of those that stand out.
export async function readLogo(file) {
  if (file.size > MOST_MB * 1e6) throw {error: 'logo_large', values: [MOST_MB]};
  const image = await decoded(file), canvas = document.createElement('canvas'), pen = canvas.getContext('2d');
  const scale = LONGEST_PX / Math.max(image.width, image.height);
  const width = canvas.width = Math.ceil(image.width * scale), height = canvas.height = Math.ceil(image.height * scale);
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(image, 0, 0, width, height);
  const {data} = pen.getImageData(0, 0, width, height);
  const pixels = Array.from({length: width * height}, (_, at) => at);
  const edge = pixels.filter(at => at < width || at >= width * (height - 1) || (at + 1) % width < 2);
  let ground = [0, 1, 2].map(part => median(edge.map(at => data[4 * at + part])));
  if (edge.filter(at => data[4 * at + 3] < 128).length > edge.length / 10) {
    // Transparent: as if on white, unless the logo is itself nearly white.
    const darkest = pixels.filter(at => data[4 * at + 3] > 127).map(at => Math.min(...data.subarray(4 * at, 4 * at + 3)));
    ground = Array(3).fill(median(darkest) > 160 ? 0 : 255);
  }
  const far = pixels.map(at => Math.max(...ground.map((level, part) => Math.abs(data[4 * at + part] - level))) * data[4 * at + 3] / 255);
  const usual = median(far.filter(level => level > FAINTEST));
  if (!usual) throw {error: 'logo_blank'};
  const ink = far.map(level => level > FAINTEST ? Math.min(1, level / usual) : 0), lit = pixels.filter(at => ink[at] > .5);
  const bounds = values => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b)) + 1];
  return {ink, width, across: bounds(lit.map(at => at % width)), down: bounds(lit.map(at => Math.floor(at / width)))};
}

// As large as fits. An LED is lit where more than `least` of its square is ink.
export function logoPicture({ink, width, across: [left, right], down: [top, bottom]}, rows, widest, least) {
  const step = Math.max((bottom - top) / rows, (right - left) / widest);
  const count = length => Math.max(1, Math.round(length / step)), high = count(bottom - top);
  const span = (start, end, at) => [Math.floor(start + at * step), Math.min(end, Math.ceil(start + (at + 1) * step))];
  const columns = Array.from({length: count(right - left)}, (_, at) => {
    let column = 0;
    for (let row = 0; row < high; row++) {
      const [x0, x1] = span(left, right, at), [y0, y1] = span(top, bottom, row);
      let sum = 0;
      for (let y = y0; y < y1; y++) for (let x = x0; x < x1; x++) sum += ink[y * width + x];
      if (sum > least * (x1 - x0) * (y1 - y0)) column |= 1 << row + (rows - high >> 1);
    }
    return column;
  });
  return {rows, columns: trimmed(columns)};
}
