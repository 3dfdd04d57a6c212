// Saying how a save went. "In effect" is said only when the clock has no remark on it.

import {el} from './dom.js';
import {unsaved} from './draft.js';
import {applies} from './fields.js';
import {ask, listed, pointAt, say} from './frame.js';
import {explain, t} from './words.js';

export async function report(all, key) {
  const remarks = all?.filter(({field}) => applies(field));
  if (key && unsaved() && !remarks?.length) return say('warn', t('error_unsaved'));  // typed while the save was on its way
  if (!remarks?.length) return key && say('ok', t(remarks ? key : 'stored'));
  await ask([el('h2', t('stored_but')), listed(remarks.map(explain))], [true, t('understood'), '.main']);
  pointAt(remarks[0].field);
}
