// The browser's history. An entry's address says what is shown, and the tab's storage says how far it was read.
// The browser can't keep the place by itself, since the cards are drawn after it has tried.
let entry;  // The ID of the entry that is on the screen.
let lastRun;

// A browser may refuse storage or history, in a sandboxed frame or after many changes in a row. The page works all the same.
function ifAllowed(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

const newEntry = () => `framecmp ${Math.random()}`;
const keepPlace = (place) => ifAllowed(() => sessionStorage.setItem(entry, JSON.stringify(place)));

// Take up the entry that the browser has come to. Return the place at which the reader left it, if they have been here.
function arrive() {
  entry = history.state ?? newEntry();
  lastRun = null;
  ifAllowed(() => history.replaceState(entry, ""));
  return ifAllowed(() => JSON.parse(sessionStorage.getItem(entry)));
}

// Changes in a row with the same `run`, such as the letters of one search, are one step for Back.
// So an address that was sent, or that the reader asked for, is never replaced.
function moveTo(address, run) {
  const isSameStep = run && run === lastRun;
  if (!isSameStep && address !== (location.hash || "#")) {
    entry = newEntry();
    ifAllowed(() => history.pushState(entry, "", address));
    lastRun = run;
  } else if (isSameStep) {
    ifAllowed(() => history.replaceState(entry, "", address));
  } else {
    lastRun = null;
  }
}
