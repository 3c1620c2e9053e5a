// The list of sentences and its filters, for every page. What the reader chose is in `state`, and so in the address:
// the filters, by the names of their controls; the open `sentence`; and within that, the keys of OPENED.
// KEYS holds each combination of things that the filters look at. Sentences and the lines of their cards have its indexes.
const { sentences: SENTENCES, keys: KEYS } = JSON.parse(byId("data").textContent);
const CONTROLS = [...byId("filters").querySelectorAll("[name]")], FILTERS = CONTROLS.map((control) => control.name);
const OPENED = ["sentence", "item", "whole", "all"];
const LIST = byId("sentences");
const LOOKING = "looking";  // Opening one thing after another is one step for Back.

// In the address, a sentence is its number. One that has none, or shares it, gets a count after it.
const BY_KEY = new Map(), COPIES = new Map();
SENTENCES.forEach((sentence, at) => {
  const name = String(sentence.number ?? "new"), copy = (COPIES.get(name) ?? 0) + 1;
  COPIES.set(name, copy);
  Object.assign(sentence, { at, key: copy > 1 || !sentence.number ? `${name}-${copy}` : name });
  BY_KEY.set(sentence.key, sentence);
});
// An ID that is also a sentence's number is written as on its card: "ID 3".
function sentenceNamed(name = "") {
  return BY_KEY.get(name) ?? SENTENCES.find(({ id }) => id && id === name) ?? printedAs(SENTENCES, plain(name))[0];
}

let page;  // What sets this page apart: see `start`.
let state = {};
// What was last drawn from it: the sentences that pass the filters, and the index of the first that has a card.
let found = [], first = 0, drawnFilters, drawnOpen;

const only = (names) => Object.fromEntries(names.map((name) => [name, state[name]]));
const blank = (names) => Object.fromEntries(names.map((name) => [name, ""]));
const address = (values) => `#${new URLSearchParams(Object.entries(values).filter(([, value]) => value))}`;
const cardOf = (sentence) => LIST.children[found.indexOf(sentence) - first];
// A sentence's card is parsed only when it is drawn, so that a page with thousands of them opens quickly.
const cardData = (sentence) => JSON.parse(byId("cards").children[sentence.at].textContent);
const sentenceOf = (card) => BY_KEY.get(card.dataset.key);

// A control on a card. It sets one key of OPENED, or unsets it if it has that value already.
function opener(tag, name, value, opened, attributes, children = []) {
  const isSet = opened[name] === String(value);
  const shown = tag === "input" ? { type: "checkbox", ...(isSet && { checked: "" }) } : { type: "button", "aria-pressed": isSet };
  return html(tag, { ...shown, ...attributes, "data-opens": name, value }, children);
}
const wholeSwitch = (opened) => classed("label", "whole quiet", opener("input", "whole", "yes", opened, {}), " Whole graphs");

// What is open on a sentence's card. Only one card has anything open.
const openedOn = (sentence) => ({ ...(sentence.key === drawnOpen?.key ? only(OPENED) : blank(OPENED)), sentence: sentence.key });

function cardHeader(sentence, label, ...more) {
  const link = html("a", { href: address({ ...state, ...openedOn(sentence) }), title: "Link to this sentence" }, [label]);
  return html("header", {}, [html("h3", {}, [link]), ...more, ...(sentence.id ? [classed("span", "quiet id", `ID ${sentence.id}`)] : [])]);
}

function drawCard(card) {
  const sentence = sentenceOf(card);
  card.setAttribute("aria-current", sentence === drawnOpen);
  page.drawCard(card, sentence, openedOn(sentence));
}

function addCards(from, to, where) {
  const cards = found.slice(from, to).map(({ key }) => html("article", { "data-key": key, tabindex: -1 }));
  LIST[where](...cards);
  cards.forEach(drawCard);
  byId("earlier").hidden = !first;
  byId("more").hidden = first + LIST.children.length >= found.length;
}

function drawControls() {
  const chips = [];
  for (const control of CONTROLS) {
    const value = state[control.name] ?? "", isSwitch = control.type === "checkbox";
    if (isSwitch) control.checked = Boolean(value);
    else if (control.value !== value) control.value = value;
    // An address may name a choice that this page doesn't have.
    if (control.selectedIndex < 0) control.selectedIndex = 0;
    state[control.name] = isSwitch ? value : control.value;
    if (!state[control.name]) continue;
    const label = control.labels[0].firstChild.textContent.trim();
    const text = isSwitch ? label : `${label}: ${control.selectedOptions?.[0].text ?? value}`;
    chips.push(html("button", { type: "button", value: control.name, title: `Clear ${text}` }, [html("span", {}, [text]), "✕"]));
  }
  byId("active").replaceChildren(...chips);
  byId("clear").hidden = !chips.length;
}

// With a `place`, draw the cards that were there when the reader left it.
function draw(place) {
  drawControls();
  page.drawSummary(state);
  const filters = address(only(FILTERS)), wasOpen = drawnOpen;
  if (filters !== drawnFilters) {
    found = page.select(searched(SENTENCES, state.text), state);
    byId("count").value = `${found.length} of ${SENTENCES.length} ${byId("count").dataset.noun}`;
  }
  drawnOpen = sentenceNamed(state.sentence);
  const at = found.indexOf(drawnOpen);
  if (place || filters !== drawnFilters || (at >= 0 && !cardOf(drawnOpen))) {
    first = place?.first < found.length ? place.first : at < 0 ? 0 : at - (at % page.size);
    LIST.replaceChildren();
    addCards(first, first + Math.max(place?.count ?? 0, page.size), "append");
  } else {
    [...new Set([wasOpen, drawnOpen])].map(cardOf).filter(Boolean).forEach(drawCard);
  }
  drawnFilters = filters;
  byId("go").value = state.sentence ?? "";
  byId("problem").value = state.sentence && at < 0 ? `None of these has the number or ID "${state.sentence}".` : "";
}

// Where the reader is: the cards that are drawn, and the topmost on the screen. Above the list, the distance from the top.
function currentPlace() {
  const card = LIST.getBoundingClientRect().top < 0 && [...LIST.children].find((each) => each.getBoundingClientRect().bottom > 0);
  return { first, count: LIST.children.length, y: scrollY, ...(card && { key: card.dataset.key, top: card.getBoundingClientRect().top }) };
}

function change(changes, run) {
  keepPlace(currentPlace());
  state = { ...state, ...changes };
  draw();
  moveTo(address(state), run);
}

// The height of what sticks to the top of the screen: all controls, or on a phone only the line under them.
const barHeight = () => byId("bar").offsetHeight || byId("status").offsetHeight;
const scrollUnderBar = (element) => scrollBy(0, element.getBoundingClientRect().top - barHeight() - 8);

// Scroll no further than is needed to see a card's paths. Of paths that are taller than the screen, show the top.
function showPaths(card) {
  const { top, bottom } = card.querySelector(".paths")?.getBoundingClientRect() ?? {};
  if (bottom > innerHeight) scrollBy(0, Math.min(bottom + 8 - innerHeight, top - barHeight() - 8));
}

function showResults() {
  const card = cardOf(drawnOpen);
  if (!card) return byId("browser").scrollIntoView();
  scrollUnderBar(card);
  card.focus({ preventScroll: true });
  if (state.item) showPaths(card);
}

function filter(changes, run) {
  change({ ...blank(OPENED), ...changes }, run);
  showResults();
}

// List the sentences behind a figure of the summary.
function listOnly(filters) {
  filter({ ...blank(FILTERS), order: state.order, ...filters });
  LIST.firstChild?.focus({ preventScroll: true });
}

function drawAddress() {
  const place = arrive();
  state = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  draw(place ?? {});
  const card = cardOf(BY_KEY.get(place?.key));
  if (card) scrollBy(0, card.getBoundingClientRect().top - place.top);
  else if (place || address(only([...FILTERS, "sentence"])) === "#") scrollTo(0, place?.y ?? 0);
  else showResults();
}

// Do something that changes the height of what is above an element, and leave the element where it was on the screen.
function keepingInPlace(find, action) {
  const { top } = find().getBoundingClientRect(), scrolled = find().parentElement.scrollTop;
  action();
  find().parentElement.scrollTop = scrolled;
  scrollBy(0, find().getBoundingClientRect().top - top);
}

function goTo(typed) {
  const name = typed.trim(), sentence = sentenceNamed(name) ?? BY_KEY.get(name.replace(/(?<=\d)[,. ](?=\d{3})/g, ""));
  if (name === (state.sentence ?? "") && !sentence) return;
  filter({ ...(sentence && !found.includes(sentence) && blank(FILTERS)), sentence: sentence?.key ?? name });
}

// Open a neighbour of the open sentence. If that is not on the screen, start with the first that is.
function step(by) {
  const isInView = (card) => card.getBoundingClientRect().bottom > barHeight() + 8;
  const open = cardOf(drawnOpen), top = [...LIST.children].find(isInView);
  const isHere = open && isInView(open) && open.getBoundingClientRect().top < innerHeight;
  const next = isHere ? found[found.indexOf(drawnOpen) + by] : top && sentenceOf(top);
  if (next) filter({ sentence: next.key }, LOOKING);
}

function focusOn(control) {
  if (!byId("bar").offsetHeight || byId("browser").getBoundingClientRect().top > 0) byId("browser").scrollIntoView();
  control.focus({ preventScroll: true });
  control.select();
}

const SHORTCUTS = new Map([["/", () => focusOn(CONTROLS[0])], ["g", () => focusOn(byId("go"))], ["j", () => step(1)], ["k", () => step(-1)]]);

function listen() {
  let typing = Symbol();  // All that is typed into a field at one go is one step.
  byId("filters").addEventListener("focusout", () => { typing = Symbol(); });
  byId("filters").addEventListener("input", ({ target }) => {
    if (!target.name) return;
    filter({ [target.name]: target.type === "checkbox" && !target.checked ? "" : target.value }, target.type === "search" && typing);
  });
  byId("filters").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || event.target.tagName !== "INPUT") return;
    event.preventDefault();
    if (event.target === byId("go")) goTo(event.target.value);
    else if (found.length) filter({ sentence: found[0].key }, typing);
  });
  addEventListener("popstate", () => {
    keepPlace(currentPlace());
    drawAddress();
  });
  addEventListener("pagehide", () => keepPlace(currentPlace()));
  // A phone may close a tab in the background, without `pagehide`.
  document.addEventListener("visibilitychange", () => keepPlace(currentPlace()));
  addEventListener("keydown", (event) => {
    const isTaken = event.ctrlKey || event.metaKey || event.altKey || event.target.matches("select, input:not([type=checkbox])");
    if (isTaken || !SHORTCUTS.has(event.key)) return;
    event.preventDefault();
    SHORTCUTS.get(event.key)();
  });
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) [...LIST.children].forEach(drawCard);
    width = innerWidth;
  });

  const onClick = (selector, action) => document.addEventListener("click", (event) => {
    const element = event.target.closest(selector);
    if (!element || (element.href && (event.ctrlKey || event.metaKey || event.shiftKey))) return;
    if (element.href) event.preventDefault();
    action(element);
  });
  onClick("#skip", () => focusOn(CONTROLS[0]));
  onClick("#to-filters", () => byId("browser").scrollIntoView());
  onClick("#active button", (chip) => filter({ [chip.value]: "" }));
  onClick("#clear", () => filter(blank(FILTERS)));
  onClick("[data-sets]", ({ dataset: { sets, ...filters } }) => listOnly(filters));
  onClick("#more", () => addCards(first + LIST.children.length, first + LIST.children.length + page.size, "append"));
  onClick("#earlier", () => {
    const card = LIST.firstChild;
    first -= page.size;
    keepingInPlace(() => card, () => addCards(first, first + page.size, "prepend"));
    card.previousSibling.focus({ preventScroll: true });
  });
  onClick("article h3 a", (link) => filter(openedOn(sentenceOf(link.closest("article")))));
  onClick("[data-opens]", (control) => {
    const card = control.closest("article"), { opens } = control.dataset, opened = openedOn(sentenceOf(card));
    const changes = { ...opened, [opens]: opened[opens] === control.value ? "" : control.value };
    // The card is drawn anew. A label that runs over several words has a control for each piece.
    const pieces = () => [...card.querySelectorAll(`[data-opens=${opens}][value="${control.value}"]`)], at = pieces().indexOf(control);
    const twin = () => pieces()[at] ?? card;
    keepingInPlace(opens === "all" ? () => card : twin, () => change(changes, LOOKING));
    twin().focus({ preventScroll: true });
    if (opens === "item" && state.item) showPaths(card);
  });
}

// A page gives `size`, the number of cards to add at a time, and three functions:
// `select(sentences, state)`, `drawCard(card, sentence, opened)` and `drawSummary(state)`.
function start(own) {
  page = own;
  history.scrollRestoration = "manual";
  listen();
  drawAddress();
}
