// Reading a plan as the board writes it: see store/plan.py, display/view.py and planner/bells.py.

import {PLAN} from 'built';

const END = null;  // of a round: an urgent notice hides what follows it
const SIZES = {i: [4, 'getInt32'], h: [2, 'getInt16'], H: [2, 'getUint16'], B: [1, 'getUint8']};

// Each entry of a record, by a format of Python's `struct`.
function* unpack(format, data) {
  const codes = format.slice(1).replace(/(\d+)(\D)/g, (_, count, code) => code.repeat(count));
  for (let at = 0; at < data.byteLength;) {
    yield [...codes].map(code => data[SIZES[code][1]]((at += SIZES[code][0]) - SIZES[code][0], true));
  }
}

// Times are seconds since 2000 in UTC. Each cue has the texts of the pages that can show during it.
// `pictured` has the text of each picture, by its name.
export function readPlan(buffer, pictured) {
  const file = new DataView(buffer);
  const record = address => new DataView(buffer, 4 * address + 2, address ? file.getUint16(4 * address - 4, true) : 0);
  const text = address => new TextDecoder().decode(record(address));
  const head = JSON.parse(text(file.getUint16(buffer.byteLength - 2, true))), names = head.names?.split(',');

  const pages = (address, from, until) => text(address).split('\n').flatMap(line => {
    const [needs, kind, ...rest] = line.split('\t'), [start, end] = needs.split(' ');
    if (needs && !(start < until && from < end)) return [];
    if (kind === 'turns') return rest.flatMap(inner => pages(+inner, from, until));
    if (kind === 'end') return !needs || (start <= from && until <= end) ? END : [];
    if (kind === 'picture') return pictured.get(rest[2]) ?? [];
    return ['message', 'call'].includes(kind) ? rest.slice(1, 3).map(forms => forms.split('\v')[0]).join(' ').trim() : [];
  });

  const cues = [], bells = [];
  head.days.forEach((parts, day) => {
    const midnight = (head.day + day) * 86400;
    let start = midnight;
    for (const [, address] of unpack(PLAN.PART_FORMAT, record(parts))) {
      for (const values of unpack(PLAN.CUE_FORMAT, record(address))) {
        const until = midnight + values[0], offset = values[1], minute = (start + offset) % 86400 / 60;
        const texts = values.slice(6, 9).flatMap(at => pages(at, minute, minute + (until - start) / 60));
        if (texts.includes(END)) texts.length = texts.indexOf(END);
        cues.push({start, until, offset, texts, track: values[9], phase: names[values[10]], prayer: names[values[11]], listed: values[13] & PLAN.PLAYLIST});
        start = until;
      }
    }
  });
  const [first, records] = head.bells ? JSON.parse(text(head.bells)) : [0, []];
  records.forEach((at, day) => {
    for (const [value, address] of unpack(PLAN.PART_FORMAT, record(at))) {
      const [part, number, , name] = text(address).split('\t'), start = (first + day) * 86400 + (value >> 2);
      const {offset} = cues.find(cue => cue.start <= start && start < cue.until) ?? {};
      if (offset !== undefined) bells.push({start, offset, phase: 'bell', name, track: part === 'audio' && +number, leftOut: value & 2});
    }
  });
  return {cues, bells};
}
