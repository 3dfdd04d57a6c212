// The SD card's tracks by name, where `istiwa card` has given the clock their names and lengths.

import {draft, valueAt} from './draft.js';
import {choice, control, ruleOf} from './fields.js';
import {t} from './words.js';

// Each entry of `card` is a first number, then each track's seconds and name, with | between them.
export const cardTracks = (card = draft.card) => new Map(card.flatMap(entry => {
  const [, first, rest] = entry.match(/(\d+)\s+(.*)/);
  return rest.split('|').map((text, at) => {
    const [, seconds, name] = text.match(/(\d+)\s*(.*)/);
    return [+first + at, `${name || +first + at} (${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, 0)})`];
  });
}));

export const listName = ({text, first, last}) => t('playlist_named', text || `${first}–${last}`);

// With `lists`, a playlist stands in the place of its first track.
export function trackControl(path, lists) {
  const names = cardTracks(), value = valueAt(path);
  if (!names.size) return control(path, ruleOf('tarhim_track'));
  const options = new Map([[0, t('none')], ...(lists ? draft.playlists : []).map(list => [list.first, listName(list)])]);
  for (const [number, name] of [...names, [value, String(value)]]) if (!options.has(number)) options.set(number, name);
  return choice(path, [...options]);
}
