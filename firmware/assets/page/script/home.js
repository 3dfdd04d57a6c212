// The home screen, and the screens that it leads to. A draft survives moving between them.

import {SCHEMA} from 'built';
import {authorityQuestion} from './authority.js';
import {caption, el, help, icon, live} from './dom.js';
import {changedKeys, draft, dropDraft, edit, save, saved, unsaved} from './draft.js';
import {applies} from './fields.js';
import {button, lastHeard, show, sure} from './frame.js';
import {DAILY, groupOf, groups, isOffered} from './groups.js';
import {problems} from './health.js';
import {leave} from './leaving.js';
import {same} from './merge.js';
import {livePanel} from './panel.js';
import {settlePictures} from './pictured.js';
import {settlePlace} from './place.js';
import {timesCard} from './preview.js';
import {quietNow} from './quiet.js';
import {report} from './remarks.js';
import {backTo, go, redraw} from './router.js';
import {hello, status} from './status.js';
import {tableWarning} from './table.js';
import {wifiNews, wifiNote} from './wifi.js';
import {explain, t} from './words.js';

// An entry that was added and then left blank.
function dropBlanks() {
  for (const key of ['announcements', 'cash', 'phrases']) {
    const written = draft[key].filter(entry => (entry.text ?? entry.name ?? entry.in ?? entry.out ?? entry.balance)?.trim());
    if (written.length === draft[key].length) continue;
    edit(key, written);
    redraw();
  }
}

async function keep() {
  try {
    if (!await settlePlace()) return go('place');
    dropBlanks();
    await settlePictures();
    const joins = changedKeys().some(key => key.startsWith('wifi_'));  // which may yet fail
    const remarks = await save();
    redraw();
    await report(remarks, joins ? 'stored' : 'saved');
  } catch (error) {
    const [key, at] = (error.field ?? '').split('.');
    if (key in SCHEMA && !applies(key)) {
      // Its field is hidden, so it can't be put right.
      if (same(draft[key], saved[key])) throw error;
      if (!await sure([el('p', explain(error)), el('p', t('unused_now'))], 'discard_yes')) return;
      edit(key, saved[key]);
      return keep();
    }
    if (groupOf[key] in groups() && !document.getElementsByName(error.field).length) go(draft[key]?.[at]?.urgent ? 'urgent' : groupOf[key]);
    throw error;
  }
}

const saveBar = () => ({
  actions: [button('discard', async () => await dropDraft() && redraw()), button('save', keep, '.main')],
  wanted: unsaved,
});

const menu = names => el('section.list', names.filter(isOffered).map(name =>
  el('button', {onclick: () => go(name)}, icon(name), caption('group_' + name), icon('next'))));

function showHome() {
  show({
    title: saved.mosque_name || 'Istiwa',
    subtitle: saved.place || t('tagline'),
    content: [
      livePanel(),
      problems(),
      live(() => wifiNews()[1] === 'warn' && wifiNote(button('check_wifi', () => go('wifi')))),
      tableWarning(),
      authorityQuestion(),
      menu(DAILY),
      quietNow(),
      timesCard(),
      menu(['more']),
      button('log_out', leave),
      el('.centre', live(lastHeard, 'small'), el('small', `Istiwa ${hello.version} · ${status.board}`)),
    ],
    ...saveBar(),
  });
}

export function showSettings(name) {
  const names = Object.keys(groups()), below = names.filter(name => !DAILY.includes(name));
  if (name !== 'more' && !names.includes(name)) return showHome();
  const content = name === 'more' ? menu(below) : isOffered(name) ? groups()[name]() : help('no_running_text');
  show({title: t('group_' + name), back: backTo(below.includes(name) ? 'more' : ''), content, ...saveBar()});
}
