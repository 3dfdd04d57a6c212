// Amounts of money, as a treasurer types them or pastes them from a report.

const LABELS = {
  in: /masuk|[nt]erima|pendapatan|income|receipts?|^\W*(total )?in\b/i,
  out: /(k|ng)eluar|belanja|expen|spent|^\W*(total )?out\b/i,
  balance: /saldo|baki|balance|sisa/i,
};
const EARLIER = /awal|lalu|lepas|sebelum|kemarin|opening|previous|last|brought/i;
const MARKED = /-?(?:Rp|RM|IDR|[$£€])[. ]*-?\d[\d.,]*(?: ?(?:juta|jt|ribu|rb)\b)?/gi;
const BARE = /-?\d[\d.,]*(?: ?(?:juta|jt|ribu|rb)\b)?/gi;

// A whole amount is grouped and given its currency. Any other text stays as it was typed.
export function amountOf(text, currency) {
  const [, before, sign = currency, after, digits] =
    text.trim().match(/^(-?)(Rp|RM)?[. ]*(-?)(\d+|\d{1,3}(?:\.\d{3})+|\d{1,3}(?:,\d{3})+)(?:[.,](?:-+|00)|\.)?$/i) ?? [];
  if (!digits || !sign) return text.trim();
  const [name, mark] = /rp/i.test(sign) ? ['Rp', '.'] : ['RM', ','];
  return `${before || after}${name} ${digits.replace(/\D/g, '').replace(/\B(?=(\d{3})+$)/g, mark)}`;
}

// Gives {in, out, balance}, from a line for each or from a heading and the row under it.
export function readCash(text, currency) {
  let lines = text.split(/\r\n?|\n/).map((line, at) => [at + 1, line]);
  const labelsIn = line => Object.keys(LABELS).filter(name => line.split(/[\t;|,]/).some(cell => LABELS[name].test(cell)));
  const heading = lines.findIndex(([, line]) => labelsIn(line).length > 1 && !/\d/.test(line));
  if (heading >= 0) {
    const rows = lines.slice(heading + 1).filter(([, line]) => /\d/.test(line));
    const names = lines[heading][1], mark = names.match(/[\t;|]/)?.[0] ?? /,(?=(?:[^"]*"[^"]*")*[^"]*$)/;
    if (rows.length > 1) throw {error: 'cash_twice', values: [rows[1][0]]};
    lines = rows.flatMap(([row, line]) => {
      if (line.split(mark).length > names.split(mark).length) throw {error: 'cash_amount', values: [row]};
      return names.split(mark).map((name, at) => [row, `${name}: ${line.split(mark)[at] ?? ''}`]);
    });
  }
  const found = {}, summed = {};
  for (const [row, line] of lines) {
    const names = labelsIn(line), [name] = names, isSum = /total|jumlah|jml/i.test(line);
    if (!name || (name === 'balance' && EARLIER.test(line))) continue;
    // A number of the list, or a date, is no amount.
    const rest = line.replace(/^\W*\d\d?[.)\t] */, '').replace(/\b\d\d?[ /-]\w+[ /-]\d{4}\b/g, '')
      .replace(/(Rp|RM)[. ]*\d{1,3}(\s\d{3})+\b|\b\d{1,3}(\s\d{3}){2,}\b/gi, grouped => grouped.replace(/\s/g, ''));
    const amounts = rest.match(MARKED) ?? rest.match(BARE);
    if (!amounts) continue;
    if (names.length > 1 || amounts.length > 1) throw {error: 'cash_amount', values: [row]};
    if (name in found && isSum === summed[name]) throw {error: 'cash_twice', values: [row]};
    // An accountant writes a deficit in brackets.
    const minus = name === 'balance' && rest.includes(`(${amounts[0]})`) && !amounts[0].includes('-') ? '-' : '';
    if (!summed[name]) [found[name], summed[name]] = [amountOf(minus + amounts[0].replace(/[.,]+$/, ''), currency), isSum];
  }
  if (!found.balance) throw {error: 'cash_no_balance'};
  return found;
}
