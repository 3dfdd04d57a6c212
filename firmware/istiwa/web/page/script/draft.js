// The settings as saved on the clock, and the draft that the forms edit.

let saved, draft;

const copy = value => JSON.parse(JSON.stringify(value));
const valueAt = path => path.split('.').reduce((node, part) => node?.[part], draft);

function changes() {
  const differs = ([key, value]) => JSON.stringify(value) !== JSON.stringify(saved[key]);
  return Object.fromEntries(Object.entries(draft ?? {}).filter(differs));
}

const unsaved = () => Object.keys(changes()).length > 0;

// Undefined removes the value, which is how a sparse setting goes back to its default.
function edit(path, value) {
  const parts = path.split('.');
  const last = parts.pop();
  const parent = parts.length ? valueAt(parts.join('.')) : draft;
  if (value === undefined) delete parent[last];
  else parent[last] = value;
  draftChanged();
}

// Keeps `node` in step with the draft while it is on the page.
function follow(node, update) {
  node.dataset.follows = '';
  node.update = update;
  update();
  return node;
}

function draftChanged() {
  say();
  for (const node of document.querySelectorAll('[data-follows]')) node.update();
}

function shownIf(wanted, ...children) {
  const node = el('.stack', children);
  return follow(node, () => node.hidden = !wanted());
}

async function load(pending) {
  saved = await api('settings');
  draft = {...copy(saved), ...pending};
}

async function save() {
  const sent = copy(changes());
  if (unsaved()) await api('settings', sent);
  // What was typed while the clock was answering stays in the draft.
  const later = Object.entries(changes()).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(sent[key]));
  await load(Object.fromEntries(later));
}

addEventListener('beforeunload', event => unsaved() && event.preventDefault());
