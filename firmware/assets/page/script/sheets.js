// A pasted or chosen spreadsheet as sheets of text cells: [{name, rows, hidden}].

export const MAX_BYTES = 5e6;
const MAX_UNPACKED_BYTES = 4e7, MAX_ROWS = 25000, MAX_COLUMNS = 400;
const DAYS_TO_1904 = 1462;

export function textSheets(text, given) {
  const count = mark => text.slice(0, 9999).split(mark).length;
  // A comma may be a decimal one, so it parts the cells only where nothing else does.
  const mark = given ?? [...'\t;|'].find(mark => count(mark) > count(/\r\n?|\n/)) ?? ',';
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(RegExp(` *(?:"((?:[^"]|"")*)" *|([^${mark}\r\n]*))([${mark}]|\r\n?|\n|$)`, 'g'))) {
    rows[rows.length - 1].push((quoted ?? plain).trim());
    if (end !== mark) rows.push([]);
  }
  return [{name: '', rows}];
}

// Gives a function from a member's name to its XML.
function zip(buffer) {
  const view = new DataView(buffer), members = {};
  const short = at => view.getUint16(at, true), long = at => view.getUint32(at, true);
  let at = buffer.byteLength - 22, unpacked = 0;
  while (long(at) !== 0x06054b50) at--;
  for (at = long(at + 16); long(at) === 0x02014b50; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
    const head = long(at + 42), start = head + 30 + short(head + 26) + short(head + 28);
    const name = new TextDecoder().decode(buffer.slice(at + 46, at + 46 + short(at + 28)));
    members[name] = [short(at + 10), buffer.slice(start, start + long(at + 20))];
    if ((unpacked += long(at + 24)) > MAX_UNPACKED_BYTES) throw {error: 'table_large'};
  }
  return async name => {
    const [deflated, bytes] = members['xl/' + name] ?? [0, '<a/>'];
    const stream = new Response(bytes).body;
    const text = await new Response(deflated ? stream.pipeThrough(new DecompressionStream('deflate-raw')) : stream).text();
    return new DOMParser().parseFromString(text, 'text/xml');
  };
}

const all = (node, tag) => [...node.getElementsByTagNameNS('*', tag)];
const textOf = (node, tag) => all(node, tag).map(part => part.textContent).join('');

// A stored time is a fraction of a day, and a stored date a count of days.
function numberText(number, laterDays) {
  const minute = Math.round(number % 1 * 1440);
  if (number > 0 && number < 1 || number > 3e4 && minute) return `${minute / 60 | 0}:${minute % 60}`;
  return String(number > 3e4 ? number + laterDays : +number.toPrecision(10));
}

export async function workbookSheets(buffer) {
  const member = zip(buffer), sheets = [];
  const book = await member('workbook.xml'), links = all(await member('_rels/workbook.xml.rels'), 'Relationship');
  const strings = all(await member('sharedStrings.xml'), 'si').map(node => textOf(node, 't'));
  const laterDays = /1|true/.test(all(book, 'workbookPr')[0]?.getAttribute('date1904')) * DAYS_TO_1904;
  for (const sheet of all(book, 'sheet')) {
    const rows = [], hidden = /hidden/i.test(sheet.getAttribute('state'));
    sheets.push({name: sheet.getAttribute('name'), rows, hidden});
    if (hidden) continue;
    const target = links.find(link => link.getAttribute('Id') === sheet.getAttribute('r:id')).getAttribute('Target');
    for (const cell of all(await member(target.replace('/xl/', '')), 'c')) {
      const type = cell.getAttribute('t') ?? 'n', value = textOf(cell, 'v') || textOf(cell, 't');
      if (!value) continue;
      const [, letters, row] = cell.getAttribute('r').match(/(\D+)(.+)/);
      const column = [...letters].reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0);
      if (row > MAX_ROWS || column > MAX_COLUMNS) throw {error: 'table_large'};
      (rows[row - 1] ??= [])[column - 1] = (type === 's' ? strings[value] : type === 'n' ? numberText(+value, laterDays) : value).trim();
    }
  }
  return sheets;
}
