// The paths from an item to its head words, in two graphs. An item's `origin` is its node and the Refs that it starts from.
const SMALLEST_SCALE = 0.85;  // Below this, a drawing's labels can't be read.

const nodesOf = (graph) => new Map(graph.nodes.map((node) => [node.id, node]));
const targetOf = (node) => node.edges.filter(([, , kind]) => kind === "target").map(([ref]) => ref);

function reachedFrom(refs, nodes) {
  const reached = new Set(refs);
  for (const id of reached) nodes.get(id)?.follows.forEach((next) => reached.add(next));
  return reached;
}

// Prune a graph to the nodes `starts`, their targets, and the paths from `refs`. Each run of other words becomes "…".
function pruned(graph, words, starts, refs) {
  const reached = reachedFrom(refs, nodesOf(graph));
  const isOnPath = (node, [ref, , kind]) => (starts.includes(node.id) && (refs.includes(ref) || kind === "target"))
    || (reached.has(node.id) && node.follows.includes(ref));
  const drawn = graph.nodes.filter((node) => starts.includes(node.id) || reached.has(node.id))
    .map((node) => ({ ...node, edges: node.edges.filter((edge) => isOnPath(node, edge)) }));
  const needed = new Set([...reached, ...drawn.flatMap((node) => node.edges.map(([ref]) => ref))]);
  const isNeeded = (at) => needed.has(graph.wordIds[at]);
  const kept = [...words.keys()].filter((at) => !at || isNeeded(at) || isNeeded(at - 1));
  return [{ wordIds: kept.map((at) => graph.wordIds[at]), nodes: drawn }, kept.map((at) => (isNeeded(at) ? words[at] : "…"))];
}

function light({ picture, links, boxes }, graph, { origin: [start, refs], name, parting }) {
  const nodes = nodesOf(graph), reached = reachedFrom(refs, nodes);
  // A word may be both a frame's target and one of its FEs. Only one of those edges is meant.
  const from = (id, onward) => onward.flatMap((ref) => {
    const found = links.filter((link) => link.id === id && link.ref === ref);
    const named = preferring(found, (link) => onward === refs && link.cell.label.split(", ").includes(name));
    return preferring(named, (link) => link.cell.kind === "marked" || link.cell.kind === "target");
  });
  const way = [...from(start, refs), ...[...reached].flatMap((id) => from(id, nodes.get(id)?.follows ?? []))];
  for (const each of [...way.flatMap((link) => [link.path, link.label]), ...[start, ...reached].map((id) => boxes.get(id))]) {
    each?.classList.add("lit");
  }
  boxes.get(parting)?.classList.add("parting");
  picture.classList.add("focused");
}

// A path that is too wide to draw, as a line for each edge.
function pathInWords(graph, words, parting) {
  const nodes = nodesOf(graph);
  const named = (ref) => nodes.get(ref)?.label ?? `"${words[graph.wordIds.indexOf(ref)] ?? ref}"`;
  const daughters = new Set(graph.nodes.flatMap((node) => node.edges.map(([ref]) => ref)));
  const downward = new Set(preferring([...nodes.keys()], (id) => !daughters.has(id)));
  for (const id of downward) nodes.get(id).edges.forEach(([ref]) => nodes.has(ref) && downward.add(ref));
  const line = ({ id, label, edges }) => html("li", id === parting ? { class: "parting" } : {}, [
    html("b", {}, [label]),
    ...isolated(`: ${edges.map(([ref, role]) => `${role} > ${named(ref)}`).join("; ")}`),
    ...(id === parting ? [" ", classed("span", "toned", "◆ the paths part here")] : []),
  ]);
  return html("ul", { class: "steps" }, [...downward].map((id) => line(nodes.get(id))));
}

// Return ever smaller parts of a side's graph: all of it, the item's frame with its FEs, and the item's path.
function partsOf({ graph, words, item }, other) {
  const whole = [graph, words];
  if (!item?.origin && !other?.item?.origin) return [whole, whole, whole];
  let starts = graph.nodes.filter((node) => node.id === item?.origin[0]);
  if (!item) {
    // Without the item, this side shows its frames on the same target.
    const node = nodesOf(other.graph).get(other.item.origin[0]);
    const target = (node ? targetOf(node) : []).map((ref) => graph.wordIds[other.graph.wordIds.indexOf(ref)]);
    starts = graph.nodes.filter((each) => targetOf(each).some((ref) => target.includes(ref)));
  }
  const part = (refs) => pruned(graph, words, starts.map((node) => node.id), refs);
  const own = item?.origin[1] ?? [];  // Under the legacy rules, these may be the Refs of several phrases.
  return [whole, part([...own, ...starts.flatMap((node) => node.edges.map(([ref]) => ref))]), part(own)];
}

// Add to each side's `figure`, which must be on the page, as much of its `graph` as fits the screen on both sides.
// Return whether the graphs are whole.
function drawPaths(all, isWhole) {
  for (const { figure, graph } of all) {
    if (graph?.tooLarge) figure.append(html("p", {}, [`${graph.tooLarge} nodes are too many to draw.`]));
  }
  const sides = all.filter(({ graph }) => graph?.nodes);
  const parts = sides.map((side, at) => partsOf(side, sides[1 - at]));
  const rooms = sides.map(({ figure }) => figure.clientWidth);
  const fits = ({ width, height }, at) => width <= rooms[at] && height < 0.4 * innerHeight;
  let level = -1, drawings;
  do {
    level += 1;
    drawings = parts.map((each) => drawGraph(...each[level]));
  } while (!isWhole && level < 2 && !drawings.every(fits));
  const hasItem = sides.some(({ item }) => item?.origin);
  const isPruned = level > 0 && hasItem;
  // Two paths are easier to compare in one form, so both become lists if either is too wide.
  const isList = isPruned && drawings.some(({ width }, at) => width * SMALLEST_SCALE > rooms[at]);
  sides.forEach(({ figure, item }, at) => {
    const [graph, words] = parts[at][level], drawing = drawings[at];
    if (hasItem && !item) figure.append(classed("p", "quiet lacking", `This side does not have the ${sides[1 - at].item.kind === "phrase" ? "phrase" : "item"}.`));
    if (isPruned && !graph.nodes.length) return;
    if (isList) return figure.append(pathInWords(graph, words, item?.parting));
    const parting = nodesOf(graph).get(item?.parting);
    if (parting) figure.append(classed("p", "toned parting lacking", `◆ The paths part at ${parting.label}.`));
    const holder = classed("div", isPruned ? "scroll pruned" : "scroll", drawing.picture);
    figure.append(holder);
    if (!item?.origin) return;
    light(drawing, graph, item);
    const xs = [...holder.querySelectorAll("g.lit text")].map((text) => Number(text.getAttribute("x")));
    holder.scrollLeft = (Math.min(...xs) + Math.max(...xs) - rooms[at]) / 2;
  });
  return level === 0 || !hasItem;
}
