// Keeping the settings in a file, putting them back, and the clock's log.

import {api, apiText} from './api.js';
import {button, card, el, fill, folded, note} from './dom.js';
import {isObject, load, saved} from './draft.js';
import {complain, say} from './frame.js';
import {enterSettings} from './main.js';
import {findPlaces, kmApart, nearestPlace, zoneRules} from './place.js';
import {setLanguage, t} from './words.js';

const SAME_PLACE_KM = 150;

async function downloadBackup() {
  const file = new Blob([await apiText('settings')], {type: 'application/json'});
  const link = el('a', {href: URL.createObjectURL(file), download: `istiwa-${new Date().toISOString().slice(0, 10)}.json`});
  link.click();
  say('ok', t('backup_done'));
}

// Notepad may also save as UTF-16 or ANSI, and deleting the last line leaves a comma behind.
async function readBackup(file) {
  const bytes = new Uint8Array(await new Response(file).arrayBuffer());
  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252']) {
    try {
      const text = new TextDecoder(encoding, {fatal: true}).decode(bytes);
      const backup = JSON.parse(text.replace(/,\s*}\s*$/, '}'));
      if (isObject(backup)) return backup;
    } catch {
      // not in this encoding
    }
  }
  throw {error: 'bad_file'};
}

// Whoever edits the name of the place or the zone means what it stands for too.
function followNames(backup) {
  const named = findPlaces(String(backup.place ?? ''), true);
  if (backup.place && backup.latitude == null && backup.longitude == null) {
    if (!named.length) throw {error: 'no_place'};
    const {name: place, latitude, longitude, zone, place_class} = named[0];
    Object.assign(backup, {place, latitude, longitude, zone, place_class});
  }
  if (named.length && named.every(place => kmApart(place, backup) > SAME_PLACE_KM)) {
    throw {error: 'place_moved', values: [backup.place]};
  }
  const zone = Object.keys(zoneRules).find(name => name.toLowerCase() === String(backup.zone).toLowerCase());
  if (zone) Object.assign(backup, {zone, zone_rule: zoneRules[zone]});
  if (typeof backup.latitude !== 'number') return backup;
  // A new point must not keep the old one's name or class.
  const inIndonesia = /^WI/.test(backup.zone_rule ?? saved.zone_rule);
  return {place: '', place_class: inIndonesia ? (named[0] ?? nearestPlace(backup)).place_class : 'lowland', ...backup};
}

export function restoreForm() {
  const question = el('.stack');
  const restore = file => async () => {
    await api('restore', followNames(await readBackup(file)));
    await load();
    setLanguage(saved.language);
    await enterSettings();
    say('ok', t('restored'));
  };
  const picker = el('input', {
    type: 'file', hidden: true,
    onchange() {
      const [file] = picker.files;
      fill(question, note('warn', t('restore_sure', file.name), button('restore_yes', restore(file), '.main')));
      picker.value = '';
    },
  });
  return [button('restore', () => picker.click()), picker, question];
}

export const backupCard = () =>
  card('backup', el('small', t('backup_help')), button('download_backup', downloadBackup), restoreForm());

export function logCard() {
  const text = el('pre');
  const fold = folded('log', text);
  fold.ontoggle = () => fold.open && apiText('log').then(lines => fill(text, lines), complain);
  return card('', fold);
}
