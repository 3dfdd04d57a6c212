// Which page to open.

let hello;

async function enterSettings(justClaimed) {
  await load(true);  // a draft outlives a lapsed session
  await refreshStatus();
  if (saved.latitude === null) return askPlace();
  inFirstRun = false;
  if (justClaimed && language !== saved.language) {
    draft.language = language;
    await save();
  }
  showCurrent();
}

async function start() {
  try {
    const first = !hello;
    hello = await api('hello');
    if (first) language = hello.language;
    if (!hello.claimed) (hello.setup ? askLanguage : showAskForButton)();
    else if (token) await enterSettings();
    else showLogin();
  } catch (error) {
    if (error.error === 'login') return;  // start() is already running again
    show({title: 'Istiwa', content: button('retry', start, '.main')});
    complain(error);
  }
}

keepToken();
start();
