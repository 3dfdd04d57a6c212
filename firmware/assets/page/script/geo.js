// Kemenag's places and the world's zones. Few visits need them, so they are fetched when one does.

import {AUTHORITY_ZONES, BORDER_KM} from 'built';
import {api} from './api.js';
import {phoneOffsetS} from './words.js';

const KABAH = [21.4225, 39.82611];
const DEGREE_KM = 111.2;
export const INDONESIAN_HOURS = {WIB: 7, WITA: 8, WIT: 9};
const INDONESIAN_CITIES = {Jakarta: 'WIB', Pontianak: 'WIB', Makassar: 'WITA', Jayapura: 'WIT'};

let places, neighbours, fetching;
export let zoneRules = {};

export const placesKnown = () => Boolean(places);

// The build gives the places as columns, which compress better than rows.
export const fetchPlaces = () => fetching ??= api('places').then(({columns, zones, towns}) => {
  places = columns.name.map((_, at) => Object.fromEntries(Object.entries(columns).map(([column, values]) => [column, values[at]])));
  zoneRules = Object.fromEntries(Object.entries(zones).flatMap(([rule, names]) => names.split(' ').map(name => [name, rule])));
  neighbours = towns;
}, error => {
  fetching = null;
  throw error;
});

export const zoneName = zone => zone.replace(/_/g, ' ');
export const authorityAt = zone => Object.keys(AUTHORITY_ZONES).find(name => AUTHORITY_ZONES[name].split(' ').includes(zone)) ?? 'world';
const searchWords = text => text.toLowerCase().normalize('NFD').match(/[a-z]+/g) ?? [];

export function findPlaces(text) {
  const words = searchWords(text).map(word => word === 'kabupaten' ? 'kab' : word);
  const rank = place => {
    const name = searchWords(place.name).join('');
    const known = `${name} ${place.aliases} ${searchWords(place.province).join('')}`;
    if (!words.length || !words.every(word => known.includes(word))) return 0;
    const exact = [name, name.replace(/^(kab|kota)/, ''), ...place.aliases.split(' ')].includes(words.join(''));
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

function browsersName(timeZone) {
  try {
    return Intl.DateTimeFormat('en', {timeZone}).resolvedOptions().timeZone;
  } catch {
    return '';  // a zone newer than this phone
  }
}

// By our name for it: Chrome says Asia/Calcutta for Asia/Kolkata.
export function phoneZone() {
  const own = browsersName();
  return INDONESIAN_CITIES[own.split('/')[1]] ?? (own in zoneRules ? own : Object.keys(zoneRules).find(zone => browsersName(zone) === own));
}

// The zones that a point may be in. The nearest place's is often wrong beside a border or a strait.
export function likelyZones(point, before) {
  const phone = phoneZone();
  let zones;
  if (point.in_indonesia) {
    const near = nearestPlace(point);
    const towns = [...neighbours, ...places].map(town => [kmApart(town, point), town.zone]).sort(([a], [b]) => a - b);
    const around = towns.filter(([km]) => km <= towns[0][0] + BORDER_KM).map(([, zone]) => zone);
    // Many phones call WIB Bangkok's time, and WITA Shanghai's.
    const agrees = phoneOffsetS() === INDONESIAN_HOURS[near.zone] * 3600 && !neighbours.some(({zone}) => zone === phone);
    zones = [...around, agrees ? near.zone : phone];
  } else {
    // An Indonesian phone keeps the zone as it is: a lost minus is then caught for certain.
    const stays = phone in INDONESIAN_HOURS || !phone || (before.latitude !== null && kmApart(before, point) < 100);
    const around = neighbours.filter(town => kmApart(town, point) < BORDER_KM).map(({zone}) => zone);
    zones = [...around, !(phone in INDONESIAN_HOURS) && phone, stays && before.zone];
  }
  const alike = (one, other) => one === other || (zoneRules[one] === zoneRules[other] && authorityAt(one) === authorityAt(other));
  return zones.filter((zone, at) => zone && zones.findIndex(other => alike(other, zone)) === at);
}

// On a sphere, as Kemenag reckons it: degrees clockwise from true north, and kilometres.
export function qiblaAt({latitude, longitude}) {
  const {sin, cos, atan2, hypot, PI} = Math;
  const [here, there, east] = [latitude, KABAH[0], KABAH[1] - longitude].map(degrees => degrees * PI / 180);
  const x = cos(there) * sin(east), y = cos(here) * sin(there) - sin(here) * cos(there) * cos(east);
  const arc = atan2(hypot(x, y), sin(here) * sin(there) + cos(here) * cos(there) * cos(east));
  return [(atan2(x, y) * 180 / PI + 360) % 360, arc * 6371];
}
