// Where the mosque is: one of Kemenag's places, or its own coordinates.

import {PLACES, ZONES} from 'built';
import {api} from './api.js';
import {button, card, el, fill, folded, labelled, note} from './dom.js';
import {draft, draftChanged, edit, follow} from './draft.js';
import {field, select} from './fields.js';
import {timesCard} from './preview.js';
import {t} from './words.js';

const MOST_FOUND = 8;
const NEAR_KM = 300;
const DEGREE_KM = 111.2;

// The build gives columns, which compress better than rows.
const places = PLACES.name.map((_, at) =>
  Object.fromEntries(Object.entries(PLACES).map(([column, values]) => [column, values[at]])));
export const zoneRules = Object.fromEntries(Object.entries(ZONES).flatMap(([rule, names]) => names.map(name => [name, rule])));
const searchWords = text => text.toLowerCase().normalize('NFD').match(/[a-z]+/g) ?? [];

export function findPlaces(text, exactly) {
  const words = searchWords(text).map(word => word === 'kabupaten' ? 'kab' : word);
  const rank = place => {
    const name = searchWords(place.name).join('');
    const known = `${name} ${place.aliases} ${searchWords(place.province).join('')}`;
    if (!words.length || !words.every(word => known.includes(word))) return 0;
    const exact = [name, name.replace(/^(kab|kota)/, ''), ...place.aliases.split(' ')].includes(words.join(''));
    if (exactly && !exact) return 0;
    return 1 + 4 * exact + 2 * words.every(word => name.includes(word)) + name.startsWith('kota');
  };
  return places.map(place => [rank(place), place]).filter(([score]) => score)
    .sort((a, b) => b[0] - a[0]).map(([, place]) => place);
}

export const kmApart = (place, {latitude, longitude}) => DEGREE_KM * Math.hypot(
  place.latitude - latitude, (place.longitude - longitude) * Math.cos(latitude * Math.PI / 180));

export function nearestPlace(point) {
  const place = places.reduce((best, other) => kmApart(other, point) < kmApart(best, point) ? other : best);
  return {...place, km: Math.round(kmApart(place, point))};
}

function moveTo(name, {latitude, longitude}, zone, place_class) {
  Object.assign(draft, {place: name, latitude, longitude, place_class});
  if (zone in zoneRules) Object.assign(draft, {zone, zone_rule: zoneRules[zone]});
}

function placeSearch(moved) {
  const found = el('.stack');
  const input = el('input', {
    type: 'search', name: 'place', placeholder: t('place_example'), autocomplete: 'off',
    oninput() {
      const matches = findPlaces(input.value);
      const pick = place => () => {
        moveTo(place.name, place, place.zone, place.place_class);
        moved();
      };
      fill(found, matches.length
        ? el('.stack.list.found', matches.slice(0, MOST_FOUND).map(place =>
          el('button', {onclick: pick(place)}, el('span', place.name, el('small', place.province)))))
        : input.value && el('small', t('place_unknown')));
    },
  });
  return [labelled('place_search', input), found];
}

function ownCoordinates(moved) {
  const input = el('input', {name: 'latitude', placeholder: '-6.1702, 106.8314', autocomplete: 'off'});
  const use = button('use_coordinates', async () => {
    const point = await api('coordinates', {text: input.value});
    if (point.in_indonesia) {
      const near = nearestPlace(point);
      moveTo('', point, near.zone, near.place_class);
    } else {
      // An Indonesian phone keeps the zone as it is: a lost minus is then caught for certain.
      const phoneZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
      moveTo('', point, !/Jakarta|Pontianak|Makassar|Jayapura/.test(phoneZone) && phoneZone, 'lowland');
    }
    moved(!point.in_indonesia);
  });
  input.onkeydown = ({key}) => key === 'Enter' && use.click();
  return folded('own_coordinates', labelled('coordinates', input), use);
}

function zoneField() {
  const first = Object.keys(zoneRules).filter(name => !name.includes('/'));
  const names = new Set([...first, draft.zone, ...Object.keys(zoneRules).sort()]);
  const rules = {[draft.zone]: draft.zone_rule, ...zoneRules};
  return labelled('zone', select('zone', [...names].map(name => [name, name.replace(/_/g, ' ')]), draft.zone, zone => {
    draft.zone_rule = rules[zone];
    edit('zone', zone);
  }));
}

function chosenPlace(abroad) {
  const near = nearestPlace(draft);
  const listed = near.name === draft.place && !near.km;
  const details = [zoneField(), field('place_class'), field('elevation_m', true)];
  const summary = el('small');
  const describe = () => [+draft.latitude.toFixed(4) + ', ' + +draft.longitude.toFixed(4), draft.zone].join(' · ');
  return [
    el('section',
      el('', el('h2', draft.place || t('own_point')), follow(summary, () => fill(summary, describe()))),
      listed && near.doubt && note('warn', t('place_doubt')),
      listed && el('small', t('place_fitted')),
      !listed && !abroad && near.km < NEAR_KM && note('ok', t('nearest', near.name, near.km, t('place_class_' + near.place_class)))),
    timesCard(),
    card('', listed ? folded('place_details', details) : details),
  ];
}

export function placeForm() {
  const form = el('.stack');
  const render = abroad => fill(form,
    card('', placeSearch(moved), ownCoordinates(moved)),
    draft.latitude !== null && chosenPlace(abroad));
  function moved(abroad) {
    render(abroad);
    draftChanged();
    form.children[1].scrollIntoView({block: 'start'});
  }
  render();
  return form;
}
