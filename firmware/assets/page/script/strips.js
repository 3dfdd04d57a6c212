// Pictures as the setting `pictures` holds them. docs/screens.md has the format.

import {draft} from './draft.js';
import {range} from './fields.js';

const STRIP_LEDS = 160;

export const nameOf = entry => entry.split(' ')[0];
export const entriesOf = (name, entries = draft.pictures) => entries.filter(entry => nameOf(entry) === name);

// The CRC-32 of a text names its picture, so an edited text can't show the old one.
export function nameFor(text) {
  let crc = -1;
  for (const byte of new TextEncoder().encode(text)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ -(crc & 1) & 0xedb88320;
  }
  return (~crc >>> 0).toString(16).padStart(8, 0);
}

export function packed(name, {rtl, rows, columns}) {
  const count = Math.ceil(columns.length / STRIP_LEDS), edge = at => Math.round(at * columns.length / count);
  const strips = range(0, count - 1).map(at => columns.slice(edge(at), edge(at + 1)));
  return (rtl ? strips.reverse() : strips).map((strip, at) => {
    const bytes = range(0, rows / 8 - 1).flatMap(band => strip.map(column => column >> 8 * band & 255));
    return [name, rtl ? 'rtl' : 'ltr', `${at + 1}/${count}`, `${strip.length}x${rows}`, btoa(String.fromCharCode(...bytes))].join(' ');
  });
}

export function unpacked(entries) {
  const picture = {columns: []};
  for (const entry of entries) {
    const [, way, , size, data] = entry.split(' '), [width, rows] = size.split('x').map(Number), bytes = atob(data);
    const strip = range(0, width - 1).map(x => range(0, rows / 8 - 1).reduce((column, band) => column | bytes.charCodeAt(band * width + x) << 8 * band, 0));
    Object.assign(picture, {rows, rtl: way === 'rtl'});
    picture.columns[picture.rtl ? 'unshift' : 'push'](...strip);
  }
  return picture;
}
