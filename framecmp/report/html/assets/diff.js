const PAGE = 10, SMALL_GRAPH = 12;
const SENTENCES = JSON.parse(byId("data").textContent);
const ROWS = [...byId("summary").tBodies[0].rows];
let waiting = [], chosenGroup = -1;

// One version of a sentence: its text, and its graph if it has one.
function versionView(side, place, title) {
  const figure = html("figure");
  const caption = html("figcaption", {}, [html("b", {}, [title]), ` ${place ?? "lacks this sentence"}`]);
  const draw = (item, targets, whole) => {
    const text = side.words.flatMap((word, at) => [item?.words.includes(at) ? html("mark", {}, [word]) : word, " "]);
    figure.replaceChildren(caption, html("p", {}, text));
    if (!side.graph) return null;
    // Without the item, this side shows its frames on the same target.
    const isOnTarget = (node) => node.edges.some(([ref, , kind]) => kind === "target" && targets.includes(side.graph.wordIds.indexOf(ref)));
    const starts = () => (item ? [item.origin[0]] : side.graph.nodes.filter(isOnTarget).map((node) => node.id));
    const { holder, light } = graphView(whole || side.graph.tooLarge ? side.graph : partOf(side.graph, starts()), side.words);
    figure.append(holder);
    light(item?.origin, item?.name);
    return holder;
  };
  return { figure, draw };
}

// The change that a card opens on: one of the chosen group, and if possible one that explains the verdict.
function openingEntry({ entries, verdict }) {
  const preferences = [
    (entry) => entry.group === chosenGroup,
    (entry) => entry.mark.startsWith("lost"),
    (entry) => entry.effect === verdict,
  ];
  const narrowed = (some, fits) => (some.some(fits) ? some.filter(fits) : some);
  return entries.indexOf(preferences.reduce(narrowed, entries.filter((entry) => entry.item >= 0))[0]);
}

function addCard({ verdict, details }) {
  const sentence = { verdict, ...JSON.parse(details) };
  const views = sentence.sides.map((side, at) => versionView(side, sentence.places[at], at ? "New" : "Old"));
  const whole = html("input", { type: "checkbox" });
  whole.checked = sentence.sides.every((side) => !(side.graph?.nodes?.length > SMALL_GRAPH));
  let picked;
  const draw = () => {
    const items = sentence.sides.map((side) => side.items[picked?.item]);
    const targets = (items[0] ?? items[1])?.target ?? [];
    const holders = views.map((view, at) => view.draw(items[at], targets, whole.checked || !picked));
    const lacking = items.findIndex((item) => !item);
    if (lacking >= 0 && holders.every(Boolean)) holders[lacking].scrollLeft = holders[1 - lacking].scrollLeft;
  };
  whole.addEventListener("change", draw);
  const pick = (entry, line) => {
    lines.forEach((each) => each.removeAttribute("aria-pressed"));
    line?.setAttribute("aria-pressed", "true");
    picked = entry;
    draw();
  };
  const lines = sentence.entries.map((entry) => {
    const parts = [html("span", { class: `toned ${verdict ? entry.effect : entry.verb}` }, [entry.verb]), entry.text, html("b", {}, entry.mark ? [` [${entry.mark}]`] : [])];
    if (entry.item < 0) return html("div", {}, parts);
    const button = html("button", { type: "button" }, parts);
    button.addEventListener("click", () => pick(entry, button));
    return button;
  });
  const list = html("div", { class: "entries" }, lines);
  byId("sentences").append(html("article", {}, [
    html("header", {}, [
      html("h3", {}, [sentence.label]),
      html("b", { class: `toned ${sentence.verdict ?? ""}` }, [sentence.verdict ?? ""]),
      ...(sentence.sides.some((side) => side.graph) ? [html("label", { class: "whole quiet" }, [whole, " Whole graphs"])] : []),
    ]),
    list,
    html("div", { class: "versions" }, views.map((view) => view.figure)),
  ]));
  const first = openingEntry(sentence);
  pick(sentence.entries[first], lines[first]);
  if (first > 0) list.scrollTop = lines[first].offsetTop - lines[0].offsetTop;
}

function showMore() {
  waiting.splice(0, PAGE).forEach(addCard);
  byId("more").hidden = !waiting.length;
}

function applyFilters(group = chosenGroup) {
  chosenGroup = group;
  ROWS.forEach((row, at) => row.setAttribute("aria-selected", at === group));
  const verdict = byId("filter-verdict").value, text = byId("filter-text").value.trim().toLowerCase();
  waiting = SENTENCES.filter((sentence) => (group < 0 || sentence.groups.includes(group))
    && (!verdict || (verdict === "lost" ? sentence.hasLoss : sentence.verdict === verdict))
    && sentence.texts.some((own) => own.toLowerCase().includes(text)));
  byId("count").value = `${waiting.length} of ${SENTENCES.length} changed sentences`;
  byId("sentences").replaceChildren();
  showMore();
}

ROWS.forEach((row, at) => row.addEventListener("click", () => {
  applyFilters(at === chosenGroup ? -1 : at);
  byId("browser").scrollIntoView();
}));
byId("filters").addEventListener("input", () => applyFilters());
byId("filters").addEventListener("submit", (event) => event.preventDefault());
byId("filters").addEventListener("reset", () => setTimeout(() => applyFilters(-1)));
byId("more").addEventListener("click", showMore);
applyFilters();
