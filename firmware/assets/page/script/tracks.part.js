// Which track plays when, the playlists, playing any track now, and the card's list of names.

import {api} from './api.js';
import {cardTracks, listName, trackControl} from './card.js';
import {card, el, folded, help, labelled, readText} from './dom.js';
import {draft, edit, saveNow, saved, typed} from './draft.js';
import {entryList} from './entries.js';
import {control, range, ruleOf, scratch, select} from './fields.js';
import {button, complain, say, sure} from './frame.js';
import {report} from './remarks.js';
import {redraw} from './router.js';
import {nth, t} from './words.js';

const FRIDAY = 4;

function tartilTracks() {
  const named = draft.card.length > 0;
  const track = (prayer, day) => el(named ? 'label.beside' : 'label', el('small', nth('weekdays_short', day)), trackControl(`tartil_tracks.${prayer}.${day}`, true));
  const everyDay = prayer => () => (edit('tartil_tracks.' + prayer, Array(7).fill(draft.tartil_tracks[prayer][0])), redraw());
  return ruleOf('tartil_tracks')[1].map(prayer => el('', {role: 'group', 'aria-label': t(prayer)}, el('b', t(prayer)),
    el(named ? '.week' : '.days', (prayer === 'jumat' ? [FRIDAY] : range(0, 6)).map(day => track(prayer, day))),
    prayer !== 'jumat' && button('like_monday', everyDay(prayer), '.quiet')));
}

function useEverywhere(path) {
  const {first} = draft.playlists[path.split('.')[1]];
  for (const prayer in draft.tartil_tracks) edit('tartil_tracks.' + prayer, Array(7).fill(first));
  redraw();
  say('ok', t('playlist_used'));
}

const playlists = () => entryList('playlists', {
  adding: 'add_playlist',
  fresh: last => ({first: (last?.last ?? 3) + 1, last: (last?.last ?? 3) + 1}),
  line: list => `${listName(list)} · ${t('track_count', list.last - list.first + 1)}`,
  form: (path, rules) => [
    labelled('playlist_name', control(path + '.text', rules.text[1])),
    labelled('playlist_first', trackControl(path + '.first')),
    labelled('playlist_last', trackControl(path + '.last')),
    button('playlist_everywhere', () => useEverywhere(path)),
  ],
});

function player() {
  const names = [...cardTracks(saved.card)];
  const input = names.length ? select('play', names, +typed.play, number => typed.play = number) : scratch('input', {name: 'play', inputmode: 'numeric'});
  async function play() {
    if (!/^\d{1,4}$/.test(input.value.trim()) || !+input.value) throw {error: 'range', field: 'play', values: [1, 9999]};
    await api('sound', {kind: 'audio', track: +input.value});
    say(saved.volume ? 'ok' : 'warn', t(saved.volume ? 'sound_playing' : 'sound_muted'));
  }
  return card('play_title', labelled('play', input), el('.row', button('play_now', play), button('stop', () => api('sound', {kind: 'stop'}))));
}

// Only the names and the playlists are taken, whatever else the file holds.
async function takeList(text) {
  let file;
  try {
    file = JSON.parse(text);
    cardTracks(file.card ?? null);
  } catch {
    throw {error: 'card_file'};
  }
  const {card, playlists = []} = file;
  if (!await sure(el('p', t('card_sure', cardTracks(card).size, playlists.length)), 'card_take')) return;
  const remarks = await saveNow({card, playlists});
  typed.card = '';
  redraw();
  await report(remarks, 'saved');
}

function names() {
  const picker = el('input', {
    type: 'file', hidden: true,
    onchange() {
      const [file] = picker.files;
      picker.value = '';
      (file.size > 1e5 ? Promise.reject({error: 'card_file'}) : readText(file).then(takeList)).catch(complain);
    },
  });
  const pasted = scratch('textarea', {name: 'card', rows: 2});
  return folded('card', help('card_how'), button('card_choose', () => picker.click()), picker,
    labelled('card_paste', pasted), button('card_read', () => takeList(pasted.value)),
    draft.card.length > 0 && button('card_forget', () => (edit('card', []), redraw()), '.danger'));
}

export default () => [
  player(),
  card('tracks', !draft.card.length && help('tracks_help'),
    ['adzan_track', 'subuh_adzan_track', 'tarhim_track'].map(key => labelled(key, trackControl(key))),
    folded('tartil_tracks', tartilTracks()), names()),
  card('playlists', help(draft.card.length ? 'playlists_how' : 'playlists_by_number'), playlists()),
];
