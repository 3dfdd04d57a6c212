// Which screen is open. It is named in the address, so that a reload and the phone's Back both work.

export let redraw;

export const screenName = () => location.hash.slice(1);

export function drawWith(draw) {
  redraw = draw;
  addEventListener('popstate', draw);
}

export function go(name) {
  if (name !== screenName()) history.pushState('pushed', '', '#' + name);
  redraw();
}

export function goInstead(name) {
  history.replaceState(history.state, '', '#' + name);
  redraw();
}

// The arrow and the phone's own back button should agree.
export const backTo = name => () => history.state ? history.back() : goInstead(name);
