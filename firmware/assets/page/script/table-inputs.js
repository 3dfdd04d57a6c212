// Taking a table from a file or from pasted cells, for the timetable and for the jama'ah times.

import {el, labelled, readText} from './dom.js';
import {scratch} from './fields.js';
import {button, complain} from './frame.js';
import {MAX_BYTES, textSheets, workbookSheets} from './sheets.js';
import {dateIn} from './table.js';

async function sheetsOf(file) {
  if (file.size > MAX_BYTES) throw {error: 'table_large'};
  const buffer = await new Response(file).arrayBuffer();
  if (new TextDecoder().decode(buffer.slice(0, 2)) !== 'PK') return textSheets(await readText(file));
  return workbookSheets(buffer).catch(error => Promise.reject(error.error ? error : {error: 'table_file'}));
}

// The `old` table's months until the new one begins, then its `entries`; past months give way first.
export function withinLimit(old, entries, most) {
  const month = dateIn(0).slice(0, 7);
  const all = [...old.filter(entry => entry > month && entry < entries[0].slice(0, 7)), ...entries];
  const past = all.filter(entry => entry < month).length;
  return all.slice(Math.max(0, Math.min(past, all.length - most))).slice(0, most);
}

export function sheetInputs(name, take) {
  const picker = el('input', {
    type: 'file', hidden: true,
    onchange() {
      const [file] = picker.files;
      picker.value = '';
      sheetsOf(file).then(take).catch(complain);
    },
  });
  const pasted = scratch('textarea', {name, rows: 4, wrap: 'off'});
  return [button('table_file', () => picker.click()), picker, labelled('table_paste', pasted), button('table_read', () => take(textSheets(pasted.value)))];
}
