// The card of one sentence on the page of a score.
const MARKS = { matched: "✓ ", partial: "≈ ", missed: "✗ ", extra: "+ " };
const NOTES = { given: " (given)", unscored: " (not scored)" };
const COLUMN_CHARACTERS = 22;
const CAUSE_NAMES = new Map([...byId("filters").elements.cause.options].map((option) => [option.value, option.text]));

// Labels that share a word go in separate lanes.
function lanesOf(entries, side) {
  const lanes = [];
  for (const entry of entries.filter((each) => each[side]?.words.length)) {
    const words = entry[side].words;
    let lane = lanes.find((taken) => words.every((at) => !taken.has(at)));
    if (!lane) lanes.push((lane = new Map()));
    words.forEach((at) => lane.set(at, entry));
  }
  return lanes;
}

// With `opened`, the label is a button that shows the item's paths.
function label(lane, at, side, opened) {
  const entry = lane.get(at);
  if (!entry) return html("span");
  const isFirst = lane.get(at - 1) !== entry, { status } = entry, name = entry[side].name + (NOTES[status] ?? "");
  const title = [side, name, !NOTES[status] && status, entry.points, entry.cause && CAUSE_NAMES.get(entry.cause)];
  const attributes = { class: `label ${side} ${status} ${entry.kind}${isFirst ? " first" : ""}`, title: title.filter(Boolean).join(", ") };
  const text = isFirst ? [(MARKS[status] ?? "") + name] : [];
  if (!opened) return html("span", attributes, text);
  return opener("button", "item", `${side}-${entry.number}`, opened, isFirst ? attributes : { ...attributes, tabindex: -1 }, text);
}

// Gold above the words and system below, cut into short columns so that the strip can wrap.
function strip(entries, words, opened) {
  const gold = lanesOf(entries, "gold"), system = lanesOf(entries, "system");
  const lanes = [...gold, ...system];
  const covered = words.map((_, at) => lanes.some((lane) => lane.has(at)));
  const isNear = (at) => covered.slice(Math.max(0, at - 2), at + 3).includes(true);
  // Columns line up by their words, so they need no empty lanes at the top or bottom. Those would leave gaps where a strip wraps.
  const column = (name, above, middle, below) => {
    const inward = (cells) => cells.slice(0, cells.findLastIndex((cell) => cell.className || cell.firstChild) + 1);
    return classed("div", name, classed("div", "above", ...inward(above).reverse(), middle), ...inward(below));
  };
  const columns = [column("column sides", [html("span", {}, ["gold"])], classed("span", "words", "\u00a0"), [html("span", {}, ["system"])])];
  for (let start = 0, end; start < words.length; start = end) {
    let text = isNear(start) ? words[start] : "…";
    const continues = (at) => isNear(at) === isNear(start) && lanes.every((lane) => lane.get(at) === lane.get(start));
    for (end = start + 1; end < words.length && continues(end); end += 1) {
      if (!isNear(start)) continue;
      if (text.length + words[end].length > COLUMN_CHARACTERS) break;
      text += ` ${words[end]}`;
    }
    const isTarget = lanes.some((lane) => lane.get(start)?.kind === "frame");
    const isMargin = start < covered.indexOf(true) || start > covered.lastIndexOf(true);
    const middle = html("span", { class: `words${isTarget ? " target" : covered[start] ? "" : " outside"}`, title: text }, [text]);
    const labels = (own, side) => own.map((lane) => label(lane, start, side, opened));
    columns.push(column(isMargin ? "column margin" : "column", labels(gold, "gold"), middle, labels(system, "system")));
  }
  return html("div", { class: opened ? "strip opens" : "strip", dir: directionOf(words.join(" ")) }, columns);
}

function reasons(entries) {
  const names = new Map();
  for (const entry of entries) {
    const sides = [entry.gold, entry.system].filter(Boolean);
    const reason = entry.cause ? CAUSE_NAMES.get(entry.cause) : entry.points && sides.some((side) => !side.words.length) && "Matched";
    if (reason) names.set(reason, new Set([...(names.get(reason) ?? []), ...sides.map((side) => side.name)]));
  }
  return html("ul", { class: "why" }, [...names].map(([reason, set]) => html("li", {}, [html("b", {}, [`${reason}: `]), ...isolated([...set].join(", "))])));
}

// An item that one side lacks is read against the other half of its mistake, or else one with its name or its words.
function counterpart(entry, own, other, groups) {
  if (entry[own]) return entry[own];
  const free = (entries) => entries.filter((each) => !each[other] && each.kind === entry.kind);
  const near = free(groups.find((entries) => entries.includes(entry)));
  const rival = free(groups.flat()).find((each) => entry.cause && each.mistake === entry.mistake)
    ?? near.find((each) => each[own].name === entry[other].name)
    ?? near.find((each) => String(each[own].words) === String(entry[other].words));
  return rival?.[own];
}

// Both graphs go under the group of the picked item, or if none is picked at the end of the card.
function addGraphs(place, { graphs, surface, words, groups }, picked, opened) {
  const whole = wholeSwitch(opened), sides = [["gold", "system", "Gold"], ["system", "gold", "System"]].map(([own, other, title], at) => ({
    figure: html("figure", {}, [html("figcaption", {}, [html("b", {}, [title])])]),
    graph: graphOf(graphs[at], surface),
    words,
    item: picked && counterpart(picked, own, other, groups),
  })).filter(({ graph }) => graph && (picked || opened.whole));
  const hint = picked ? [] : [classed("span", "quiet", "Click a label to see the path to its head words.")];
  const figures = html("div", { class: opened.whole ? "" : "versions" }, sides.map(({ figure }) => figure));
  place.after(classed("div", "paths", ...hint, whole, figures));
  if (sides.length) whole.hidden = drawPaths(sides, opened.whole) && !opened.whole;
}

// Return a sentence's words, and an entry for each match. Of a system's item that equals the gold's, only its origin is given.
function entriesOf({ surface, matches, partings, isFrameGiven }) {
  const sides = matches.map(([, , , , , gold, system]) => [gold, system && "origin" in system ? [...gold.slice(0, -1), system.origin] : system]);
  const [words, covered] = wordsOf(surface, sides.flat());
  const entries = matches.map(([key, mistake, status, credit, weight], number) => {
    const [gold, system] = sides[number].map((row, at) => row && { ...itemOf(row, words, covered), parting: partings[mistake]?.[at] });
    const item = gold ?? system, entry = { number, key, mistake, status, gold, system, item, kind: item.kind, cause: KEYS[key][0] };
    if (weight) return { ...entry, points: `${Number(credit.toFixed(2))}/${Number(weight.toFixed(2))}` };
    if (isFrameGiven && item.kind === "frame") return { ...entry, status: "given", system: null };
    return gold && system ? { ...entry, status: "unscored" } : entry;
  });
  return [words, entries];
}

// Group the frames whose targets overlap, each with its FEs. All supports form one more group, and so do all entities.
function groupsOf(entries, wordCount) {
  const section = ({ kind }) => ["support", "entity"].indexOf(kind), start = ({ item }) => item.target[0] ?? wordCount;
  const order = (a, b) => section(a) - section(b) || start(a) - start(b) || (a.kind === "fe") - (b.kind === "fe")
    || a.item.name.localeCompare(b.item.name, "en");
  const together = (a, b) => section(a) === section(b)
    && (section(a) >= 0 || start(a) === start(b) || a.item.target.some((at) => b.item.target.includes(at)));
  const groups = [];
  for (const entry of entries.filter((each) => each.kind !== "fe" || each.points).sort(order)) {
    if (!groups.at(-1)?.some((other) => together(entry, other))) groups.push([]);
    groups.at(-1).push(entry);
  }
  return groups.filter((group) => group.some((entry) => entry.points));
}

function drawSentence(card, sentence, opened, passing) {
  const data = cardData(sentence), { replies, graphs, surface } = data;
  const [words, entries] = entriesOf(data), groups = groupsOf(entries, words.length);
  const picked = graphs && groups.flat().find(({ number }) => String(number) === opened.item?.match(/^\w+-(\d+)$/)?.[1]);
  const passes = ({ key }) => !passing || opened.all || passing[key];
  // A reply stands under the gold frame that it is about. It has none if nothing of that is scored.
  const groupOf = (reply) => groups.find((group) => group.includes(entries[reply.match]));
  const loose = replies.filter((reply) => !groupOf(reply)), shown = loose.filter((reply) => reply.isAboutAll || passes(reply));
  card.replaceChildren(
    cardHeader(sentence, data.label, html("span", {}, [groups.length ? data.score : "nothing to score"]), classed("span", "quiet", data.place)),
    html("p", { dir: directionOf(sentence.text) }, [sentence.text]),
    ...shown.map(replyView),
  );
  let hidden = loose.length - shown.length, pickedRow;
  for (const group of groups) {
    const own = replies.filter((reply) => groupOf(reply) === group);
    if (![...group, ...own].some(passes) && !group.includes(picked)) {
      hidden += 1;
      continue;
    }
    card.append(classed("div", "group", strip(group, words, graphs && opened), reasons(group), ...own.map(replyView)));
    if (group.includes(picked)) pickedRow = card.lastChild;
  }
  card.querySelectorAll(".reply pre").forEach(showAnswer);
  if (hidden) card.append(opener("button", "all", "yes", opened, { class: "all" }, [`Show the ${hidden} that the filter hides`]));
  if (graphs) addGraphs(pickedRow ?? card.lastChild, { graphs, surface, words, groups }, picked, opened);
}
