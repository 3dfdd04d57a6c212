// Which screen to draw, given the address and what the clock has said.

import {showAskForButton, showLogin} from './access.js';
import {saved} from './draft.js';
import {STEPS, askLanguage, askPassword, askPlace, resumeFirstRun} from './firstrun.js';
import {show} from './frame.js';
import {showSettings} from './home.js';
import {showJoining, showLeft} from './leaving.js';
import {shareWithParts} from './parts.js';
import {drawWith, screenName} from './router.js';
import {session} from './session.js';
import {hello, keepListening, signedIn} from './status.js';
import SHARED from 'shared';

function draw() {
  const name = screenName();
  if (!hello) return show({title: 'Istiwa'});
  if (!hello.claimed) return (!hello.setup ? showAskForButton : name === '2' ? askPassword : askLanguage)();
  if (!session.token) return name === 'left' ? showLeft() : showLogin(resumeFirstRun);
  if (!signedIn()) return show({title: 'Istiwa'});
  if (saved.latitude === null && name !== '1') return (name ? askPlace : askLanguage)();
  if (name === 'joining') return showJoining();
  (Object.keys(STEPS).includes(name) ? STEPS[name] : showSettings)(name);
}

shareWithParts(SHARED);
drawWith(draw);
draw();
keepListening();
