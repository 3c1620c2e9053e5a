// The page of a diff.
const SIGNS = { worse: "▼", better: "▲", neutral: "=" };

// The change that a card opens on: one with the chosen cause, and if possible one that explains the verdict.
function openingEntry(entries, verdict) {
  const preferences = [
    (entry) => entry.cause === state.cause,
    (entry) => entry.mark.startsWith("lost"),
    (entry) => entry.effect === verdict,
  ];
  return preferences.reduce(preferring, entries.filter((entry) => entry.item >= 0))[0];
}

function entryLine(entry, verdict, opened) {
  const sign = verdict && verdict !== "unjudged" ? `${SIGNS[entry.effect]} ` : "";
  const parts = [classed("span", `toned ${verdict ? entry.effect : entry.verb}`, sign, entry.verb), ...isolated(entry.text), html("b", {}, entry.mark ? [` [${entry.mark}]`] : [])];
  return entry.item < 0 ? html("div", {}, parts) : opener("button", "item", entry.item, opened, {}, parts);
}

// One version of a sentence, with the item's words marked.
function versionOf({ words, graph, items }, title, place, picked) {
  const item = items[picked?.item];
  const text = words.flatMap((word, at) => [item?.words.includes(at) ? html("mark", {}, [word]) : word, " "]);
  const caption = html("figcaption", {}, [html("b", {}, [title]), ` ${place ?? "lacks this sentence"}`]);
  return { figure: html("figure", {}, [caption, html("p", { dir: directionOf(words.join(" ")) }, text)]), graph, words, item };
}

function drawChange(card, sentence, opened) {
  const { entries, sides, places } = JSON.parse(sentence.details), { verdict } = sentence;
  const picked = entries.find((entry) => entry.item >= 0 && String(entry.item) === opened.item) ?? openingEntry(entries, verdict);
  const lines = entries.map((entry) => entryLine(entry, verdict, { item: String(picked?.item) }));
  const list = html("div", { class: "entries" }, lines), whole = wholeSwitch(opened);
  const versions = sides.map((side, at) => versionOf(side, at ? "New" : "Old", places[at], picked));
  card.replaceChildren(
    cardHeader(sentence, sentence.label, classed("b", `toned ${verdict ?? ""}`, verdict ?? "")),
    list,
    classed("div", "paths", whole, html("div", { class: "versions" }, versions.map(({ figure }) => figure))),
  );
  whole.hidden = drawPaths(versions, opened.whole) && !opened.whole;
  if (picked) list.scrollTop = lines[entries.indexOf(picked)].offsetTop - lines[0].offsetTop;
}

start({
  size: 10,
  select: (sentences, { cause, verdict }) => sentences.filter((sentence) => (!cause || sentence.causes.includes(cause))
    && (!verdict || (verdict === "lost" ? sentence.hasLoss : sentence.verdict === verdict))),
  drawCard: drawChange,
  drawSummary({ cause }) {
    for (const row of byId("summary").tBodies[0].rows) row.setAttribute("aria-current", row.querySelector("button").value === cause);
  },
});
