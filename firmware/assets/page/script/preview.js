// Today's times as the clock itself works them out from the draft.

import {TIMES} from 'built';
import {api} from './api.js';
import {el, fill, note, settled} from './dom.js';
import {changes, follow, unsaved} from './draft.js';
import {clockNow} from './status.js';
import {explain, hijriMonth, longDate, t} from './words.js';

const NOT_FOR_PREVIEW = ['announcements', 'wifi_password'];

function askPreview(extra) {
  const asked = {...changes(), ...extra};
  for (const key of NOT_FOR_PREVIEW) delete asked[key];
  return api('preview', {changes: asked, unix_ms: clockNow() ?? Date.now()});
}

// Calls `render` with each new preview, or shows why the draft is refused.
export function previewed(render, extra) {
  const node = el('.stack');
  const refresh = () => askPreview(extra).then(
    preview => fill(node, render(preview)),
    error => fill(node, note('bad', explain(error))));
  const refreshSoon = settled(refresh);
  let asked;
  return follow(node, () => {
    const now = JSON.stringify({...changes(), ...extra});
    if (now !== asked) (asked ? refreshSoon : refresh)();
    asked = now;
  });
}

export function timesCard() {
  return previewed(({date, hijri: [year, month, day], times, jumat, estimated, doubt}) => times && el('section',
    el('', el('h2', t(unsaved() ? 'times_draft' : 'times_today')),
      el('small', longDate(date)), el('small', `${day} ${hijriMonth({year, month})} H`)),
    doubt && note('warn', explain(doubt)),
    el('.times', TIMES.map(name =>
      el('', el('small', t(jumat && name === 'zuhur' ? 'jumat' : name)), el('b', times[name], estimated.includes(name) && '*')))),
    estimated.length > 0 && el('small', t('estimated'))));
}
