// The page of a diff.
const SIGNS = { lost: "▼ ", worse: "▼ ", better: "▲ ", neutral: "= " };
const EFFECTS = Object.keys(SIGNS);  // In the order in which a card lists them.
const LINES_SHOWN = 5;

// A name is such as "Age -> Familiarity renamed". Any of its words finds it.
function passes([effect, cause, name]) {
  const typed = plain(state.name);
  return (!state.effect || effect === state.effect) && (!state.cause || cause === state.cause)
    && (!typed || ` ${plain(printable(name))} `.includes(` ${typed} `));
}

function entryLine(entry, picked) {
  const [effect] = entry.key, sign = SIGNS[effect] ?? "";
  const parts = [classed("span", `toned ${effect || entry.verb}`, sign, entry.verb), ...isolated(entry.text), html("b", {}, entry.mark ? [` [${entry.mark}]`] : [])];
  return entry.canOpen ? opener("button", "item", entry.number, { item: String(picked?.number) }, {}, parts) : html("div", {}, parts);
}

// A phrase that changed is shown like an item, with the path from it to its head words.
function phraseOf(graph, id) {
  const node = graph?.nodes?.find((each) => each.id === id);
  return node && { kind: "phrase", words: [], origin: [id, node.follows] };
}

// One version of a sentence, with the words of the picked change marked.
function versionOf({ surface, graph: written, place }, at, entries, picked) {
  const [words, covered] = wordsOf(surface, entries.map((entry) => entry.items[at])), graph = graphOf(written, surface);
  const item = picked?.items[at] ? { ...itemOf(picked.items[at], words, covered), parting: picked.parting?.[at] } : phraseOf(graph, picked?.phrases[at]);
  const text = words.flatMap((word, index) => [item?.words.includes(index) ? html("mark", {}, [word]) : word, " "]);
  const caption = html("figcaption", {}, [html("b", {}, [at ? "New" : "Old"]), ` ${place ?? "lacks this sentence"}`]);
  const figure = html("figure", {}, [caption, html("p", { dir: directionOf(words.join(" ")) }, text)]);
  return { figure, graph, words, item };
}

function drawChange(card, sentence, opened) {
  const { label, entries, sides } = cardData(sentence), { verdict } = sentence;
  entries.forEach((entry, number) => Object.assign(entry, { number, key: KEYS[entry.key], canOpen: [...entry.items, ...entry.phrases].some(Boolean) }));
  // Losses come first, and then what the filters ask for.
  const rank = ({ key }) => (key[0] === "lost" ? 0 : (passes(key) ? 1 : 2) * EFFECTS.length + EFFECTS.indexOf(key[0]));
  const ordered = [...entries].sort((a, b) => rank(a) - rank(b)), openable = ordered.filter((entry) => entry.canOpen);
  const picked = openable.find((entry) => String(entry.number) === opened.item) ?? preferring(openable, ({ key }) => passes(key))[0];
  const shown = ordered.filter((entry, at) => opened.all || at < LINES_SHOWN || !rank(entry) || entry === picked);
  const hidden = entries.length - shown.length, whole = wholeSwitch(opened);
  const versions = sides.map((side, at) => versionOf(side, at, entries, picked));
  card.replaceChildren(
    cardHeader(sentence, label, classed("b", `toned ${verdict ?? ""}`, verdict ?? "")),
    html("div", { class: "entries" }, shown.map((entry) => entryLine(entry, picked))),
    hidden ? opener("button", "all", "yes", opened, { class: "all" }, [`Show ${hidden} more ${hidden > 1 ? "changes" : "change"}`]) : "",
    classed("div", "paths", whole, html("div", { class: "versions" }, versions.map(({ figure }) => figure))),
  );
  whole.hidden = drawPaths(versions, opened.whole) && !opened.whole;
}

start({
  size: 10,
  select(sentences, { verdict }) {
    const passing = KEYS.map(passes);
    return sentences.filter((sentence) => (!verdict || sentence.verdict === verdict) && sentence.keys.some((key) => passing[key]));
  },
  drawCard: drawChange,
  drawSummary() {
    for (const button of byId("summary").querySelectorAll("button")) {
      button.setAttribute("aria-current", ["effect", "cause", "name"].every((name) => (button.dataset[name] ?? "") === (state[name] ?? "")));
    }
  },
});
