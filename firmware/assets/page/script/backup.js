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

export async function download(textOf, name) {
  const file = new Blob([await textOf()], {type: 'application/json'});
  el('a', {href: URL.createObjectURL(file), download: `${name}-${isoAt(Date.now()).slice(0, 10)}.json`}).click();
  say('ok', t('backup_done'));
}

export function copyForm(textOf, name) {
  const text = el('textarea', {name, rows: 5, readOnly: true, 'aria-label': t(name)});
  // Plain HTTP has no navigator.clipboard, and a phone copies only straight after a tap.
  const copyIt = () => {
    text.focus();
    text.setSelectionRange(0, text.value.length);
    if (document.execCommand('copy')) say('ok', t('copied'));
    else say('warn', t('copy_by_hand'));
  };
  const fold = folded('as_text', text, shownIf(() => text.value, button('copy', copyIt)));
  fold.ontoggle = () => fold.open && textOf().then(backup => (text.value = backup, refresh()), complain);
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
  return fileOrPasted(restore, 'restore_file', 'pasted', 'restore_text');
}

// The rest are the words of the file's button, of the field and of its button.
export function fileOrPasted(take, fileKey, name, textKey) {
  const picker = el('input', {
    type: 'file', hidden: true,
    onchange() {
      const [file] = picker.files;
      picker.value = '';
      (file.size > MOST_BYTES ? Promise.reject({error: 'too_big'}) : readText(file).then(take)).catch(complain);
    },
  });
  const pasted = scratch('textarea', {name, rows: 3, autocapitalize: 'none'});
  return [button(fileKey, () => picker.click()), picker, labelled(name, pasted), button(textKey, () => take(pasted.value))];
}

export const backupCards = () => [
  card('backup', help('backup_help'), button('download_backup', () => download(backupText, 'istiwa')), copyForm(backupText, 'backup')),
  card('restore', restoreForm(redraw)),
];

export function logCard() {
  const lines = el('pre');
  const fold = folded('log', lines);
  fold.ontoggle = () => fold.open && request('log').then(({text}) => fill(lines, text), complain);
  return card('', fold);
}
