// Putting this phone's edits on top of what another has saved since.

export const isObject = value => value?.constructor === Object;
export const copy = value => JSON.parse(JSON.stringify(value));

// The clock keeps an object's members in no fixed order.
const inOrder = (_, value) => isObject(value) ? Object.fromEntries(Object.entries(value).sort()) : value;
export const same = (a, b) => JSON.stringify(a, inOrder) === JSON.stringify(b, inOrder);

const IDENTITIES = {announcements: ({id}) => id, hijri_moves: ({year, month}) => year * 12 + month};
// Half of one phone's location with half of another's would be nowhere.
const LOCATION = ['place', 'latitude', 'longitude', 'elevation_m', 'place_class', 'zone', 'zone_rule'];

// The strips of one picture stay together.
const byPicture = strips => strips.reduce((all, strip) => ((all['of ' + strip.split(' ')[0]] ??= []).push(strip), all), {});

// Where both changed one value, `settle(path, mine, theirs)` gives the one that stays.
function merged(base, mine, theirs, settle, path) {
  if (same(mine, base) || same(mine, theirs)) return theirs;
  if (same(theirs, base)) return mine;
  const part = (name, ...three) => merged(...three, settle, path ? `${path}.${name}` : name);
  const member = name => part(name, base?.[name], mine[name], theirs[name]);
  if (path === 'pictures') return Object.values(merged(...[base, mine, theirs].map(byPicture), (_, ...two) => settle(path, ...two), 'picture')).flat().filter(Boolean);
  const identity = IDENTITIES[path];
  if (identity) {
    return [...new Set([...mine, ...theirs].map(identity))]
      .map((id, at) => part(at, ...[base, mine, theirs].map(list => list.find(item => identity(item) === id))))
      .filter(Boolean);
  }
  if (isObject(mine) && isObject(theirs)) return Object.fromEntries(Object.keys({...theirs, ...mine}).map(name => [name, member(name)]));
  if (path.startsWith('tartil_tracks') && Array.isArray(mine)) return mine.map((_, weekday) => member(weekday));
  return settle(path, mine, theirs);
}

export function mergedSettings(base, mine, theirs, settle) {
  const moved = ({latitude, longitude}) => latitude !== base.latitude || longitude !== base.longitude;
  const where = settings => Object.fromEntries(LOCATION.map(key => [key, settings[key]]));
  const one = moved(mine) && moved(theirs) && !same(where(mine), where(theirs)) && where(settle('place', mine, theirs));
  return copy(merged(base, {...mine, ...one}, {...theirs, ...one}, settle, ''));
}
