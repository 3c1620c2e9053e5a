const MARKS = { matched: "✓", partial: "≈", missed: "✗", extra: "+" };
const COLUMN_CHARACTERS = 22;
const CAUSE_NAMES = new Map([...byId("filter-cause").options].map((option) => [option.value, option.text]));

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

function label(lane, at, side, onPick) {
  const entry = lane.get(at);
  if (!entry) return html("span");
  const first = lane.get(at - 1) !== entry;
  const title = [side, entry[side].name, entry.status, entry.points, entry.cause && CAUSE_NAMES.get(entry.cause)];
  const attributes = { class: `label ${side} ${entry.status} ${entry.kind}${first ? " first" : ""}`, title: title.filter(Boolean).join(", ") };
  const text = first ? [`${MARKS[entry.status]} ${entry[side].name}`] : [];
  if (!onPick || !first) return html("span", attributes, text);
  const button = html("button", { ...attributes, type: "button" }, text);
  button.addEventListener("click", () => onPick(entry, button));
  return button;
}

// Gold above the words and system below, cut into short columns so that the strip can wrap.
function strip(entries, words, onPick) {
  const gold = lanesOf(entries, "gold").reverse(), system = lanesOf(entries, "system");
  const lanes = [...gold, ...system];
  const covered = words.map((_, at) => lanes.some((lane) => lane.has(at)));
  const isNear = (at) => covered.slice(Math.max(0, at - 2), at + 3).includes(true);
  const captions = (list, text, place) => list.map((_, at) => html("span", {}, at === place ? [text] : []));
  const columns = [html("div", { class: "column sides" }, [...captions(gold, "gold", gold.length - 1), html("span"), ...captions(system, "system", 0)])];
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
      ...gold.map((lane) => label(lane, start, "gold", onPick)),
      html("span", { class: `words${isTarget ? " target" : covered[start] ? "" : " outside"}`, title: text }, [text]),
      ...system.map((lane) => label(lane, start, "system", onPick)),
    ]));
  }
  return html("div", { class: "strip" }, columns);
}

function reasons(entries) {
  const names = new Map();
  for (const entry of entries) {
    const sides = [entry.gold, entry.system].filter(Boolean);
    const reason = entry.cause ? CAUSE_NAMES.get(entry.cause) : sides.some((side) => !side.words.length) && "Matched";
    if (reason) names.set(reason, new Set([...(names.get(reason) ?? []), ...sides.map((side) => side.name)]));
  }
  return html("ul", { class: "why" }, [...names].map(([reason, set]) => html("li", {}, [html("b", {}, [`${reason}: `]), [...set].join(", ")])));
}

// Whether the lit path of a drawing is in view from side to side, and leaves room for the other graph.
function isInView(holder) {
  const { left, right, height } = holder.getBoundingClientRect();
  const boxes = [...holder.querySelectorAll("g.lit")].map((each) => each.getBoundingClientRect());
  return height < 0.4 * innerHeight && boxes.every((box) => box.left >= left - 2 && box.right <= right + 2);
}

// Both graphs of a sentence, drawn when first opened. Large ones are pruned to the lit path, until the reader asks for more.
function graphPanel(sentence) {
  const whole = html("input", { type: "checkbox" }), figures = html("div");
  const element = html("details", {}, [
    html("summary", {}, ["Graphs: click a label above to light the path to its head words"]),
    html("label", { class: "whole quiet" }, [whole, " Whole graphs"]),
    figures,
  ]);
  let items = [], isChosen = false;
  const draw = (isWhole) => {
    whole.checked = isWhole;
    whole.disabled = !items.length;
    figures.replaceChildren();
    return sentence.graphs.flatMap((graph, side) => {
      if (!graph) return [];
      const item = items[side], figure = html("figure", {}, [html("figcaption", {}, [side ? "System" : "Gold"])]);
      const isPruned = !isWhole && !graph.tooLarge;
      figures.append(figure);
      if (isPruned && !item?.origin) {
        figure.append(html("p", { class: "quiet" }, ["This side does not have the item."]));
        return [];
      }
      const { holder, light } = isPruned ? graphView(...pathOf(graph, sentence.words, item.origin)) : graphView(graph, sentence.words);
      holder.classList.toggle("pruned", isPruned);
      figure.append(holder);
      light(item?.origin, item?.name);
      return [holder];
    });
  };
  element.addEventListener("toggle", () => figures.hasChildNodes() || draw(true));
  whole.addEventListener("change", () => {
    isChosen = true;
    draw(whole.checked);
  });
  const light = (entry, beside) => {
    beside.after(element);
    element.open = true;
    items = [["gold", "system"], ["system", "gold"]].map(([own, other]) => {
      // A missed FE is best read against the extra one of the same name.
      const rival = beside.entries.find((each) => !each[other] && each[own]?.name === entry[other]?.name);
      return entry[own] ?? rival?.[own];
    });
    if (isChosen) draw(whole.checked);
    else if (!draw(true).every(isInView)) draw(false);
  };
  return { element, light };
}

function sentenceCard(sentence, groups) {
  const card = html("article", {}, [
    html("header", {}, [
      html("h3", {}, [sentence.label]),
      html("span", {}, [sentence.groups.length ? sentence.score : "nothing to score"]),
      html("span", { class: "quiet" }, [sentence.place]),
    ]),
    html("p", {}, [sentence.text]),
    ...sentence.replies.map((reply) => html("p", { class: "reply" }, [html("b", {}, ["Unreadable reply: "]), reply])),
  ]);
  const graphs = sentence.graphs && graphPanel(sentence);
  for (const entries of groups) {
    const row = Object.assign(html("div", { class: "group" }), { entries });
    const onPick = graphs && ((entry, button) => {
      const top = button.getBoundingClientRect().top;
      card.querySelector("[aria-pressed]")?.removeAttribute("aria-pressed");
      button.setAttribute("aria-pressed", "true");
      graphs.light(entry, row);
      window.scrollBy(0, button.getBoundingClientRect().top - top);
    });
    row.append(strip(entries, sentence.words, onPick), reasons(entries));
    card.append(row);
  }
  const hidden = sentence.groups.length - groups.length;
  if (hidden) {
    const all = html("button", { type: "button", class: "all" }, [`Show the ${hidden} that the filter hides`]);
    all.addEventListener("click", () => card.replaceWith(sentenceCard(sentence, sentence.groups)));
    card.append(all);
  }
  if (graphs) card.append(graphs.element);
  return card;
}
