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
  return lanes.length ? lanes : [new Map()];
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
  const gold = lanesOf(entries, "gold").reverse(), system = lanesOf(entries, "system");
  const lanes = [...gold, ...system];
  const covered = words.map((_, at) => lanes.some((lane) => lane.has(at)));
  const isNear = (at) => covered.slice(Math.max(0, at - 2), at + 3).includes(true);
  const captions = (list, text, place) => list.map((_, at) => html("span", {}, at === place ? [text] : []));
  const columns = [html("div", { class: "column sides" }, [...captions(gold, "gold", gold.length - 1), classed("span", "words"), ...captions(system, "system", 0)])];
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
    columns.push(html("div", { class: isMargin ? "column margin" : "column" }, [
      ...gold.map((lane) => label(lane, start, "gold", opened)),
      html("span", { class: `words${isTarget ? " target" : covered[start] ? "" : " outside"}`, title: text }, [text]),
      ...system.map((lane) => label(lane, start, "system", opened)),
    ]));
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
  return html("ul", { class: "why" }, [...names].map(([reason, set]) => html("li", {}, [html("b", {}, [`${reason}: `]), [...set].join(", ")])));
}

function replyView({ heading, text, read }, isUnreadable) {
  const column = (title, ...body) => html("div", {}, [html("b", {}, [title]), ...body]);
  return html("div", { class: isUnreadable ? "reply unreadable" : "reply" }, [
    column(heading, text ? html("pre", {}, [text]) : classed("p", "quiet", "(empty)")),
    ...(read.length ? [column("What was read", html("ul", {}, read.map((line) => html("li", {}, [line]))))] : []),
  ]);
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
function addGraphs(place, { graphs, words, groups }, picked, opened) {
  const whole = wholeSwitch(opened), sides = [["gold", "system", "Gold"], ["system", "gold", "System"]].map(([own, other, title], at) => ({
    figure: html("figure", {}, [html("figcaption", {}, [html("b", {}, [title])])]),
    graph: graphs[at],
    words,
    item: picked && counterpart(picked, own, other, groups),
  })).filter(({ graph }) => graph && (picked || opened.whole));
  const hint = picked ? [] : [classed("span", "quiet", "Click a label to see the path to its head words.")];
  const figures = html("div", { class: opened.whole ? "" : "versions" }, sides.map(({ figure }) => figure));
  place.after(classed("div", "paths", ...hint, whole, figures));
  if (sides.length) whole.hidden = drawPaths(sides, opened.whole) && !opened.whole;
}

function drawSentence(card, sentence, opened, wanted) {
  const { groups, replies, keys } = sentence, entries = groups.flat();
  entries.forEach((entry, number) => Object.assign(entry, { number, cause: keys[entry.key][0] }));
  const picked = sentence.graphs && entries[opened.item?.match(/^\w+-(\d+)$/)?.[1]];
  const passes = ({ key }) => !wanted || opened.all || wanted(keys[key]);
  const view = (reply) => replyView(reply, keys[reply.key].includes("unreadable", 3));
  const loose = replies.filter((reply) => reply.group === null), shown = loose.filter((reply) => reply.isAboutAll || passes(reply));
  card.replaceChildren(
    cardHeader(sentence, sentence.label, html("span", {}, [groups.length ? sentence.score : "nothing to score"]), classed("span", "quiet", sentence.place)),
    html("p", { dir: directionOf(sentence.text) }, [sentence.text]),
    ...shown.map(view),
  );
  let hidden = loose.length - shown.length, pickedRow;
  groups.forEach((group, at) => {
    const own = replies.filter((reply) => reply.group === at);
    if (![...group, ...own].some(passes) && !group.includes(picked)) {
      hidden += 1;
      return;
    }
    card.append(classed("div", "group", strip(group, sentence.words, sentence.graphs && opened), reasons(group), ...own.map(view)));
    if (group.includes(picked)) pickedRow = card.lastChild;
  });
  if (hidden) card.append(opener("button", "all", "yes", opened, { class: "all" }, [`Show the ${hidden} that the filter hides`]));
  if (sentence.graphs) addGraphs(pickedRow ?? card.lastChild, sentence, picked, opened);
}
