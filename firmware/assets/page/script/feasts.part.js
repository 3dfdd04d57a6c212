// Ramadan's own iqomahs and sahur, and the two Eids.

import {trackControl} from './card.js';
import {card, folded, help, labelled, shownIf} from './dom.js';
import {draft} from './draft.js';
import {control, field, ruleOf, table} from './fields.js';

const eid = name => labelled(name, control('eid_at.' + name, ruleOf('eid_at')[2], {}));

export default () => [
  shownIf(() => draft.ramadan, card('sahur_title',
    field('sahur_min'), shownIf(() => draft.sahur_min, labelled('sahur_track', trackControl('sahur_track'))),
    folded('ramadan_delays', help('ramadan_delays_help'), table('ramadan_iqomah_min')))),
  card('eid_title', help('eid_help'), eid('idulfitri'), eid('iduladha'), field('eid_min'),
    field('takbiran_min'), shownIf(() => draft.takbiran_min, labelled('takbiran_track', trackControl('takbiran_track', true)))),
];
