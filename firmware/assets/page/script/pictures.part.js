// Arabic and the logo: the clock's own phrases, and the pictures that this phone makes.

import {api} from './api.js';
import {caption, card, el, fill, follow, help, live, note} from './dom.js';
import {draft, edit, saved} from './draft.js';
import {range, ruleOf} from './fields.js';
import {button, complain} from './frame.js';
import {ROWS, lettered} from './lettering.js';
import {MOST_MB, logoPicture, readLogo} from './logo.js';
import {same} from './merge.js';
import {picturedTexts} from './pictured.js';
import {redraw} from './router.js';
import {entriesOf, nameFor, nameOf, packed, unpacked} from './strips.js';
import {t} from './words.js';

const LOGO_LEDS = 96;
const LINE_LEDS = 104;  // of a preview
const LED_PX = 8;
const MOST = ruleOf('pictures')[2];
const LONGEST_TEXT = 2 * ruleOf('announcements')[3][1].text[1][1];  // in UTF-16
const isLogo = entry => entry.startsWith('logo');
const isTall = panel => panel.height >= ROWS;
const drawn = {};
let image, boldness = 5;

// A long picture is broken between words, whose gaps are its widest.
function linesOf({rtl, columns}) {
  const lines = [], rest = rtl ? [...columns].reverse() : [...columns];
  while (rest.length > LINE_LEDS) {
    const gapAt = at => rest.slice(at).findIndex(Boolean);
    const places = range(LINE_LEDS / 4, LINE_LEDS), widest = Math.max(...places.map(gapAt));
    lines.push(rest.splice(0, places.filter(at => gapAt(at) >= .8 * widest).pop()));
    rest.splice(0, gapAt(0));
  }
  return [...lines, rest];
}

function preview(picture, centred) {
  const {rtl, rows} = picture, lines = linesOf(picture), pitch = rows + 2;
  const across = centred ? Math.min(LINE_LEDS, Math.max(3 * rows, lines[0].length + 4)) : LINE_LEDS;
  const canvas = el('canvas', {role: 'img', 'aria-label': t('as_leds'), width: across * LED_PX, height: (lines.length * pitch - 2) * LED_PX});
  const pen = canvas.getContext('2d');
  lines.forEach((line, at) => range(0, across * rows - 1).forEach(led => {
    const x = led % across, y = (led - x) / across;
    const lit = line[rtl ? across - 1 - x : x - (centred ? across - line.length >> 1 : 0)] >> y & 1;
    pen.fillStyle = lit ? '#ff4a30' : '#261614';
    pen.beginPath();
    pen.arc((x + .5) * LED_PX, (at * pitch + y + .5) * LED_PX, LED_PX * (lit ? .5 : .35), 0, 7);
    pen.fill();
  }));
  return canvas;
}

function stripsFor(text) {
  const name = nameFor(text), known = entriesOf(name);
  return known.length ? known : drawn[name] ??= packed(name, lettered(text));
}

// The logo, then each text's picture once; and the first text that there is no room for.
function wanted() {
  let entries = draft.pictures.filter(isLogo), over;
  // A text that is too long is refused for that.
  for (const [path, text] of picturedTexts().filter(([, text]) => text.length <= LONGEST_TEXT)) {
    entries = [...new Set([...entries, ...stripsFor(text)])];
    if (entries.length > MOST) over ??= path;
  }
  return {entries, over};
}

// Gives every text its picture, and drops those of texts that have gone.
export async function drawTexts() {
  if (!isTall(await api('panel'))) return;
  const {entries, over} = wanted();
  if (over) throw {error: 'pictures_full', field: over};
  if (!same(entries, draft.pictures)) edit('pictures', entries);
}

export async function textPreview(text) {
  if (!isTall(await api('panel'))) return note('warn', t('short_panel'));
  const {entries, over} = wanted(), isStored = () => entriesOf(nameFor(text)).length > 0;
  const wasSaved = [saved.mosque_name, ...saved.announcements.map(each => each.text)].includes(text);
  return [
    preview(unpacked(stripsFor(text))),
    help('check_leds'),
    over && note('bad', t('pictures_over', Math.ceil(100 * entries.length / MOST))),
    live(() => wasSaved && !isStored() && note('warn', t('not_drawn'), button('use_picture', drawTexts))),
  ];
}

function setLogo(pictures) {
  if (pictures.some(({columns}) => !columns.some(Boolean))) throw {error: 'logo_blank'};
  const entries = [...pictures.flatMap(picture => packed('logo' + picture.rows, picture)), ...draft.pictures.filter(entry => !isLogo(entry))];
  if (entries.length > MOST) throw {error: 'logo_no_room'};
  edit('pictures', entries);
  redraw();
}

// A tall panel gets both heights, so that the logo outlives a change of size.
function logoCard({width, height}) {
  const logos = [...new Set(draft.pictures.filter(isLogo).map(nameOf))].map(name => unpacked(entriesOf(name)));
  const draw = () => setLogo([ROWS, 2 * ROWS].filter(rows => rows <= height)
    .map(rows => logoPicture(image, rows, Math.min(width, LOGO_LEDS), 1 - boldness / 10)));
  const picker = el('input', {
    type: 'file', accept: 'image/*', hidden: true,
    onchange() {
      const [file] = picker.files;
      picker.value = '';
      readLogo(file).then(read => ([image, boldness] = [read, 5], draw())).catch(complain);
    },
  });
  const slider = el('input', {
    type: 'range', name: 'boldness', min: 1, max: 9, value: boldness,
    onchange: () => Promise.resolve(boldness = +slider.value).then(draw).catch(complain),
  });
  const invert = () => setLogo(logos.map(logo => ({...logo, columns: logo.columns.map(column => ~column << 32 - logo.rows >>> 32 - logo.rows)})));
  return card('logo', el('small', t('logo_help', MOST_MB, LOGO_LEDS)),
    logos.length > 0 && [
      preview(logos.filter(({rows}) => rows <= height).pop() ?? logos[0], true),
      image && el('label', t('boldness'), slider),
      el('.row', button('invert', invert), button('remove', () => (image = null, setLogo([])), '.danger')),
    ],
    button('logo_file', () => picker.click()), picker);
}

function phraseBox(name, at, names) {
  const toggle = ({target}) => edit('arabic', names.filter(other => other === name ? target.checked : draft.arabic.includes(other)));
  return el('label.beside', caption('arabic_' + name), el('input', {type: 'checkbox', name: 'arabic.' + name, checked: draft.arabic.includes(name), onchange: toggle}));
}

let panel;

export default function picturesScreen() {
  const node = el('.stack'), content = () => !isTall(panel) ? note('warn', t('short_panel')) : [
    card('arabic', ruleOf('arabic')[3][1].map(phraseBox), help('arabic_typed')),
    logoCard(panel),
    live(() => t('pictures_used', Math.ceil(100 * draft.pictures.length / MOST)), 'small.centre'),
  ];
  if (panel) fill(node, content());
  let asked;
  return follow(node, async () => {
    if (asked || !node.isConnected) return;
    asked = true;
    const {width, height} = await api('panel').catch(() => (asked = false, panel ?? {}));
    if (!asked || same(panel, {width, height})) return;
    panel = {width, height};
    fill(node, content());
  });
}
