// The home page, and the pages that it leads to. A draft survives moving between them.

import {api, keepToken, token} from './api.js';
import {button, caption, card, el, icon} from './dom.js';
import {changes, draft, dropDraft, save, saved, unsaved} from './draft.js';
import {inFirstRun} from './firstrun.js';
import {say, show} from './frame.js';
import {GROUPS} from './groups.js';
import {hello} from './main.js';
import {livePanel} from './panel.js';
import {timesCard} from './preview.js';
import {problems, status} from './status.js';
import {language, setLanguage, t} from './words.js';

function saveBar() {
  const discard = () => {
    dropDraft();
    showCurrent();
  };
  const keep = async () => {
    const written = draft.announcements.filter(({text}) => text.trim());
    if (written.length < draft.announcements.length) {
      draft.announcements = written;
      showCurrent();  // the save may be refused, and the form must still match the draft
    }
    const newLanguage = changes().language;
    await save();
    setLanguage(newLanguage ?? language);
    const top = scrollY;
    showCurrent();
    scrollTo(0, top);
    say('ok', t('saved'));
  };
  return {actions: [button('discard', discard), button('save', keep, '.main')], wanted: unsaved};
}

export async function leave() {
  if (unsaved()) throw {error: 'unsaved'};
  await api('finish', {});
  await api('logout', {});
  keepToken('');
  show({title: t('left'), content: card('', el('p', t(hello.at_clock ? 'left_setup' : 'left_help')))});
}

let cameFromHome = false;

function visit(group) {
  cameFromHome = true;
  location.hash = group;
}

// The arrow and the phone's own back button should agree.
const goHome = () => cameFromHome ? history.back() : location.hash = '';

function showHome() {
  const entry = name => el('button', {onclick: () => visit(name)},
    icon(name), caption('group_' + name), icon('next'));
  show({
    title: saved.mosque_name || 'Istiwa',
    subtitle: saved.place || t('tagline'),
    content: [
      livePanel(),
      problems(),
      timesCard(),
      el('section.list', Object.keys(GROUPS).map(entry)),
      button('log_out', leave),
      el('small.centre', `Istiwa ${hello.version} · ${status.board}`),
    ],
    ...saveBar(),
  });
}

export function showCurrent() {
  const name = location.hash.slice(1);
  if (!Object.keys(GROUPS).includes(name)) return showHome();
  show({title: t('group_' + name), back: goHome, content: GROUPS[name](), ...saveBar()});
}

addEventListener('hashchange', () => token && saved && !inFirstRun && showCurrent());
