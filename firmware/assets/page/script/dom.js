// Building elements. Text only ever becomes a text node, so nothing a user types can be markup.

import {hasWord, t} from './words.js';

const ICONS = {
  logo: 'M12 1l3.2 3.2h4.6v4.6L23 12l-3.2 3.2v4.6h-4.6L12 23l-3.2-3.2H4.2v-4.6L1 12l3.2-3.2V4.2h4.6zM12 7v5l3 2',
  back: 'M15 5l-7 7 7 7',
  next: 'M10 7l5 5-5 5',
  info: 'M4 5h16v11H10l-4 4v-4H4zM8 9h8M8 12h5',
  urgent: 'M12 4l9 16H3zM12 10v5M12 17v.5',
  officers: 'M12 4a4 4 0 100 8 4 4 0 000-8M4 21c0-8 16-8 16 0',
  cash: 'M3 7h18v11H3zM12 10a2.5 2.5 0 100 5 2.5 2.5 0 000-5',
  more: 'M4 7h16M4 17h16M9 4v6M15 14v6',
  pages: 'M3 9h14v10H3zM7 5h14v10',
  phrases: 'M4 19L10 5l6 14M6 14h8M20 8v11',
  iqomah: 'M6 3h12M6 21h12M8 3c0 8 8 10 8 18M16 3c0 8-8 10-8 18',
  jumat: 'M4 21h16M6 21v-7c0-5 6-6 6-10 0 4 6 5 6 10v7M10 21v-4a2 2 0 014 0v4',
  jamaah: 'M4 6h16v14H4zM4 10h16M8 4v4M16 4v4M9 15l2 2 4-4',
  bells: 'M5 17c2-2 1-13 7-13s5 11 7 13zM10 20h4',
  plan: 'M9 6h11M9 12h11M9 18h11M4 6h1M4 12h1M4 18h1',
  hijri: 'M20 14A8.5 8.5 0 1110 4a7 7 0 0010 10z',
  place: 'M12 21c-9-9-7-18 0-18s9 9 0 18zM12 8a2 2 0 100 4 2 2 0 000-4',
  hisab: 'M3 18h18M7 18a5 5 0 0110 0M12 6v3M4 10l2 2M20 10l-2 2',
  table: 'M4 5h16v14H4zM4 10h16M10 5v14',
  clock: 'M12 3a9 9 0 100 18 9 9 0 000-18M12 7v5l3 2',
  sound: 'M4 9v6h4l5 4V5L8 9zM17 8a6 6 0 010 8',
  panel: 'M3 6h18v12H3zM7 10h2M11 10h6M7 14h6M15 14h2',
  pictures: 'M4 5h16v14H4zM4 16l5-5 4 4 2-2 5 5M15 9h1',
  wifi: 'M3 10a13 13 0 0118 0M7 14a7 7 0 0110 0M12 18v1',
  care: 'M12 4v11M8 11l4 4 4-4M4 17v3h16v-3',
  style: 'M9 9h11v11H9zM5 15H4V4h11v1',
  update: 'M20 12a8 8 0 11-3-6M18 3v4h-4',
  other: 'M4 7h16M4 17h16M9 4v6M15 14v6',
  password: 'M5 11h14v9H5zM8 11V8a4 4 0 018 0v3M12 15v1',
};

const present = children => children.flat(9).filter(child => child || child === 0);

// el('p.note', {onclick}, 'text', child): the attributes are optional.
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElement(tag || 'div');
  node.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on') || typeof value === 'boolean') node[name] = value;
    else if (value != null) node.setAttribute(name, value);
  }
  node.append(...present(children));
  return node;
}

export function fill(node, ...children) {
  node.textContent = '';
  node.append(...present(children));
}

export function icon(name) {
  const [svg, path] = ['svg', 'path'].map(tag => document.createElementNS('http://www.w3.org/2000/svg', tag));
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.setAttribute('aria-hidden', true);
  path.setAttribute('d', ICONS[name]);
  svg.append(path);
  return svg;
}

export const note = (kind, ...children) => el('.note.' + kind, {role: kind === 'bad' ? 'alert' : 'status'}, children);
export const card = (title, ...children) => el('section', title && el('h2', t(title)), children);
export const folded = (title, ...children) => el('details', el('summary', t(title)), el('.stack', children));
export const caption = key => el('span', t(key), hasWord(key + '_help') && el('small', t(key + '_help')));
export const labelled = (key, control) => el('label', t(key), control, hasWord(key + '_help') && el('small', t(key + '_help')));
export const help = key => el('small', t(key));
export const pause = ms => new Promise(resolve => setTimeout(resolve, ms));

// Keeps `node` in step with the draft and the clock while it is on the page.
export function follow(node, update) {
  node.dataset.follows = '';
  node.update = update;
  update();
  return node;
}

export function refresh() {
  for (const node of document.querySelectorAll('[data-follows]')) node.update();
}

// Redraws only when the words change, so that a button isn't swapped under a finger.
export function live(render, selector = '.stack') {
  const node = el(selector);
  return follow(node, () => {
    const fresh = el('', render());
    if (fresh.textContent !== node.textContent) fill(node, [...fresh.childNodes]);
  });
}

export function shownIf(wanted, ...children) {
  const node = el('.stack', children);
  return follow(node, () => node.hidden = !wanted());
}

// Runs `action` once typing has stopped.
export function settled(action) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, 400);
  };
}

// The browser reads UTF-8, and UTF-16 by its mark. It turns any other letter into U+FFFD.
export function readText(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onloadend = () => reader.error || /[\0\ufffd]/.test(reader.result) ? reject({error: 'encoding'}) : resolve(reader.result);
    reader.readAsText(file);
  });
}
