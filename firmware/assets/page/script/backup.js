// Keeping the settings in a file or a message, putting them back, and the clock's log.
// The window that a phone opens on the clock's own Wi-Fi has no downloads and no file chooser.

import {request} from './api.js';
import {card, el, fill, folded, help, labelled, readText, refresh, shownIf} from './dom.js';
import {dropDraft, saveNow, typed} from './draft.js';
import {scratch} from './fields.js';
import {button, complain, say, sure} from './frame.js';
import {report} from './remarks.js';
import {redraw} from './router.js';
import {isoAt, t} from './words.js';

const MOST_BYTES = 400000;

const backupText = async () => (await request('settings')).text;

async function downloadBackup() {
  const file = new Blob([await backupText()], {type: 'application/json'});
  el('a', {href: URL.createObjectURL(file), download: `istiwa-${isoAt(Date.now()).slice(0, 10)}.json`}).click();
  say('ok', t('backup_done'));
}

function copyForm() {
  const text = el('textarea', {name: 'backup', rows: 5, readOnly: true, 'aria-label': t('backup')});
  // Plain HTTP has no navigator.clipboard, and a phone copies only straight after a tap.
  const copyIt = () => {
    text.focus();
    text.setSelectionRange(0, text.value.length);
    if (document.execCommand('copy')) say('ok', t('copied'));
    else say('warn', t('copy_by_hand'));
  };
  const fold = folded('as_text', text, shownIf(() => text.value, button('copy', copyIt)));
  fold.ontoggle = () => fold.open && backupText().then(backup => (text.value = backup, refresh()), complain);
  return fold;
}

// The text goes to the clock as it is: the rules of a restore are there.
export function restoreForm(done) {
  const restore = async text => {
    if (!text.trim()) throw {error: 'no_settings'};
    if (!await sure(el('p', t('restore_sure')), 'restore_yes') || !await dropDraft()) return;
    const remarks = await saveNow(text, 'restore');
    typed.pasted = '';
    done();
    await report(remarks, 'restored');
  };
  const picker = el('input', {
    type: 'file', hidden: true,
    onchange() {
      const [file] = picker.files;
      picker.value = '';
      (file.size > MOST_BYTES ? Promise.reject({error: 'too_big'}) : readText(file).then(restore)).catch(complain);
    },
  });
  const pasted = scratch('textarea', {name: 'pasted', rows: 3, autocapitalize: 'none'});
  return [button('restore_file', () => picker.click()), picker, labelled('pasted', pasted), button('restore_text', () => restore(pasted.value))];
}

export const backupCards = () => [
  card('backup', help('backup_help'), button('download_backup', downloadBackup), copyForm()),
  card('restore', restoreForm(redraw)),
];

export function logCard() {
  const lines = el('pre');
  const fold = folded('log', lines);
  fold.ontoggle = () => fold.open && request('log').then(({text}) => fill(lines, text), complain);
  return card('', fold);
}
