// Where the mosque is: one of Kemenag's places, or its own coordinates.

import {api, inTouch} from './api.js';
import {authorityCard, followZone} from './authority.js';
import {card, el, folded, follow, help, labelled, live, note} from './dom.js';
import {draft, edit, saved, typed} from './draft.js';
import {fields, scratch, select} from './fields.js';
import {ask, button, say} from './frame.js';
import {INDONESIAN_HOURS, fetchPlaces, findPlaces, kmApart, likelyZones, nearestPlace, phoneZone, placesKnown, qiblaAt, zoneName, zoneRules} from './geo.js';
import {timesCard} from './preview.js';
import {redraw} from './router.js';
import {language, t} from './words.js';

const MOST_FOUND = 8;
const NEAR_KM = 300;
const SAME_HILL_KM = 5;

async function setZone(zone) {
  const before = draft.zone;
  draft.zone_rule = zoneRules[zone] ?? draft.zone_rule;
  edit('zone', zone);
  redraw();
  await followZone(before);
}

async function moveTo(place, {latitude, longitude}, zone, place_class) {
  if (draft.latitude !== null && kmApart(draft, {latitude, longitude}) > SAME_HILL_KM) draft.elevation_m = 0;
  Object.assign(draft, {place, latitude, longitude, place_class});
  typed.place = typed.latitude = '';
  await setZone(zone);
  document.activeElement.blur();
  document.querySelector('.chosen')?.scrollIntoView();
}

function placeSearch() {
  const found = () => {
    const matches = findPlaces(typed.place);
    const entry = place => el('button', {onclick: () => moveTo(place.name, place, place.zone, place.place_class)},
      el('span', place.name, el('small', place.province)));
    return matches.length ? el('.stack.list.found', matches.slice(0, MOST_FOUND).map(entry)) : help('place_unknown');
  };
  return [labelled('place_search', scratch('input', {type: 'search', name: 'place', placeholder: t('place_example')})),
    live(() => typed.place && placesKnown() && found())];
}

async function useCoordinates() {
  const point = await api('coordinates', {text: typed.latitude ?? ''});
  await fetchPlaces();
  const zones = likelyZones(point, draft);
  const answer = zone => [zone, [zoneName(zone), zone === phoneZone() && help('phones_zone')]];
  const zone = zones.length > 1 ? await ask([el('h2', t('which_zone')), help('which_zone_help')], ...zones.map(answer)) : zones[0];
  await moveTo('', point, zone, point.in_indonesia && zone in INDONESIAN_HOURS ? nearestPlace(point).place_class : 'lowland');
}

// Before a save: what was typed but not yet used. False if there is a new authority to look at first.
export async function settlePlace() {
  const {authority} = draft;
  if (!typed.latitude?.trim()) {
    typed.latitude = '';
    return true;
  }
  await useCoordinates();
  if (draft.authority === authority || (!authority && draft.authority === 'kemenag' && saved.latitude !== null)) return true;
  say('ok', t('check_place'));
}

function ownCoordinates() {
  const input = scratch('input', {name: 'latitude', placeholder: '-6.1702, 106.8314'});
  const use = button('use_coordinates', useCoordinates);
  input.onkeydown = ({key}) => key === 'Enter' && use.click();
  const fold = folded('own_coordinates', labelled('coordinates', input), use);
  fold.open = Boolean(input.value);
  return fold;
}

function zoneField() {
  const first = Object.keys(zoneRules).filter(name => !name.includes('/'));
  const names = new Set([...first, draft.zone, ...Object.keys(zoneRules).sort()]);
  return labelled('zone', select('zone', [...names].map(name => [name, zoneName(name)]), draft.zone, setZone));
}

function chosenPlace() {
  const near = placesKnown() && nearestPlace(draft);
  const isListed = near && near.name === draft.place && !near.km;
  const indonesian = draft.zone in INDONESIAN_HOURS;
  const [azimuth, km] = qiblaAt(draft);
  const details = [zoneField(), fields('place_class', 'elevation_m')];
  return [
    el('section.chosen',
      el('', el('h2', draft.place || t('own_point')),
        el('small', `${+draft.latitude.toFixed(4)}, ${+draft.longitude.toFixed(4)} · ${zoneName(draft.zone)}`)),
      el('p', t('qibla', (+azimuth.toFixed(2)).toLocaleString(language), Math.round(km))),
      isListed ? [near.doubt > 0 && note('warn', t('place_doubt')), help('place_fitted'), folded('place_details', details)] : [
        indonesian && near && (near.km < NEAR_KM ? el('small', t('nearest', near.name, near.km)) : note('warn', t('abroad'))),
        details,
      ]),
    authorityCard(),
    timesCard(),
  ];
}

// Keeps asking for as long as it is on the page.
function awaitingPlaces() {
  const node = help('awaiting');
  return follow(node, () => node.isConnected && inTouch() && fetchPlaces().then(() => node.isConnected && redraw(), () => {}));
}

export const placeForm = () => [card('', placeSearch(), !placesKnown() && awaitingPlaces(), ownCoordinates()), draft.latitude !== null && chosenPlace()];
