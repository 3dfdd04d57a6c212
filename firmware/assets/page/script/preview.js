// Today as the clock's own planner works it out from the draft.

import {TIMES} from 'built';
import {api, inTouch} from './api.js';
import {el, fill, follow, help, note, settled} from './dom.js';
import {changes, revision} from './draft.js';
import {applies} from './fields.js';
import {clockNow} from './status.js';
import {explain, hijriDate, longDate, t} from './words.js';

const NOT_FOR_PREVIEW = ['announcements', 'mosque_name', 'wifi_ssid', 'wifi_password', 'ntp_servers',
  'officers', 'tarawih_officers', 'cash', 'phrases', 'pages', 'page_s', 'bell_timetable', 'card', 'pictures', 'playlists'];
const PASSING = ['offline', 'busy', 'login'];  // no fault of the draft: ask again
let lastQuestion, lastAnswer;

const now = () => clockNow() ?? Date.now();
const previewable = () => Object.fromEntries(Object.entries(changes()).filter(([key]) => applies(key) && !NOT_FOR_PREVIEW.includes(key)));

// The minute is part of it, so that the dates turn at maghrib and at midnight.
const questionOf = asked => JSON.stringify([asked, revision, Math.floor(now() / 60000)]);

// Cards on one screen share an answer.
export function askPreview(asked) {
  const question = questionOf(asked);
  if (question !== lastQuestion) {
    lastQuestion = question;
    lastAnswer = api('preview', () => ({changes: asked, unix_ms: now()}));
    lastAnswer.catch(() => lastQuestion = '');
  }
  return lastAnswer;
}

// Calls `render` with each new preview, or shows why the draft is refused: with `keep`, above
// the last good one or the saved one, which has the controls that can put it right.
export function previewed(render, {asked = previewable, keep} = {}) {
  const [refusal, content] = [el('.stack'), el('.stack')];
  const node = el('.stack', refusal, content);
  let question, shown;
  const fetchIt = async () => {
    const mine = question;
    try {
      const preview = await askPreview(asked());
      if (mine !== question) return;
      const state = JSON.stringify([preview, asked()]);
      if (state !== shown) fill(content, render(preview));
      shown = state;
      fill(refusal);
    } catch (error) {
      if (error instanceof Error) throw error;
      if (mine !== question) return;
      if (PASSING.includes(error.error)) return setTimeout(() => question = '', 2000);
      fill(refusal, note('bad', explain(error)));
      if (!keep) fill(content, shown = '');
      else if (!shown) await askPreview({}).then(preview => fill(content, render(preview)), () => question = '');
    }
    node.classList.remove('waiting');
  };
  const fetchSoon = settled(fetchIt);
  return follow(node, () => {
    const next = questionOf(asked());
    if (next === question || !node.isConnected || !inTouch()) return;
    const first = !question;
    question = next;
    node.classList.add('waiting');
    (first ? fetchIt : fetchSoon)();
  });
}

const timeTiles = entries => el('.times', entries.map(([name, time]) => el('', el('small', t(name)), el('b', time))));
const todayTitle = key => el('h2', t(key), Object.keys(previewable()).length > 0 && t('once_saved'));

export function timesCard() {
  return previewed(({date, hijri_now, times, jumat, estimated, doubt}) => times && el('section',
    el('', todayTitle('times_today'), el('small', longDate(date)), el('small', hijriDate(hijri_now), ' H')),
    doubt && note('warn', explain(doubt)),
    timeTiles(TIMES.slice(times.imsak === times.subuh ? 1 : 0)
      .map(name => [jumat && name === 'zuhur' ? 'jumat' : name, times[name] + (estimated.includes(name) ? '*' : '')])),
    estimated.length > 0 && help('estimated')));
}

export const iqomahCard = () => previewed(({iqomah}) => iqomah && el('section', todayTitle('iqomah_today'),
  timeTiles(TIMES.filter(name => iqomah[name]).map(name => [name, iqomah[name]]))));
