// Text in a script that the panel has no letters for is stored with a picture of it.

import {fill, note} from './dom.js';
import {changedKeys, draft} from './draft.js';
import {loadPart} from './parts.js';
import {explain} from './words.js';

// The clock spells ﷺ and its like in Latin letters.
const needsPicture = text => /\ufdfd|(?![\p{sc=Latin}\p{sc=Common}\ufdf2\ufdfa\ufdfb])\p{L}/u.test(text);

// Each as [path, text].
export const picturedTexts = () => [['mosque_name', draft.mosque_name], ...draft.announcements.map(({text}, at) => [`announcements.${at}.text`, text])]
  .filter(([, text]) => needsPicture(text));

// Fills `node` with the text as LEDs, unless it has been asked for something else meanwhile.
export async function showPicture(node, text) {
  node.asked = text;
  const content = await loadPart('pictures').then(part => part.textPreview(text)).catch(error => note('bad', explain(error)));
  if (node.asked === text) fill(node, content);
}

export async function settlePictures() {
  const touched = changedKeys().some(key => ['mosque_name', 'announcements', 'pictures'].includes(key));
  if (touched && (picturedTexts().length || draft.pictures.length)) await (await loadPart('pictures')).drawTexts();
}
