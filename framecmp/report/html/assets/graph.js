const LINE = 19, ROW = 2 * LINE + 20, GAP = 8;
const RULER = document.createElement("canvas").getContext("2d");

function textWidth(text, size) {
  RULER.font = `${size}px system-ui, sans-serif`;
  return Math.ceil(RULER.measureText(printable(text)).width) + 10;
}

const total = (numbers) => numbers.reduce((sum, each) => sum + each, 0);
const middle = (places) => total(places.map((place) => place.x)) / (places.length || 1);

// A phrase is a box: its name, and under it one cell for each label of its edges. Boxes never touch, so neither do labels.
function boxOf(node) {
  const cells = new Map();
  for (const [ref, label, kind] of node.edges) {
    if (!cells.has(label)) cells.set(label, { label, kind, refs: [], width: textWidth(label, 11) });
    cells.get(label).refs.push(ref);
  }
  const needed = total([...cells.values()].map((cell) => cell.width));
  const width = Math.max(needed, textWidth(node.label, 12));
  for (const cell of cells.values()) cell.width *= width / needed;
  return { label: node.label, cells: [...cells.values()], width };
}

// Return the place nearest to `x` where a box touches no other in its row. It must be within `reach` of `x`.
function freePlace(x, width, others, reach) {
  const apart = (other) => (other.width + width) / 2 + GAP;
  return [x, ...others.flatMap((other) => [other.x - apart(other), other.x + apart(other)])]
    .filter((at) => Math.abs(at - x) <= reach && at > width / 2 && others.every((other) => Math.abs(other.x - at) > apart(other) - 1))
    .sort((a, b) => Math.abs(a - x) - Math.abs(b - x))[0];
}

// Words lie along the bottom. Each phrase is above its daughters, and over its target or its head.
function layOut(graph, words) {
  const places = new Map();
  let right = GAP;
  words.forEach((word, at) => {
    const width = textWidth(word, 14) + 6;
    places.set(graph.wordIds[at], { x: right + width / 2, row: 0, width, label: word, cells: [] });
    right += width + 4;
  });
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  const open = new Set();
  const placed = (refs) => refs.map((ref) => places.get(ref)).filter(Boolean);
  const place = (id) => {
    if (places.has(id) || open.has(id) || !nodes.has(id)) return;
    open.add(id);
    const node = nodes.get(id), box = boxOf(node);
    node.edges.forEach(([ref]) => place(ref));
    const below = (kind) => placed(node.edges.filter((edge) => !kind || edge[2] === kind).map(([ref]) => ref));
    const over = [below("target"), below("marked"), below()].find((list) => list.length) ?? [{ x: 0 }];
    const wanted = Math.max(box.width / 2 + 2, middle(over));
    box.row = below().reduce((most, each) => Math.max(most, each.row), 0);
    do {
      box.row += 1;
      box.x = freePlace(wanted, box.width, [...places.values()].filter((other) => other.row === box.row), box.width / 2 + 30);
    } while (box.x === undefined);
    places.set(id, box);
  };
  graph.nodes.forEach((node) => place(node.id));
  for (const box of places.values()) {
    let left = box.x - box.width / 2;
    for (const cell of box.cells.sort((a, b) => middle(placed(a.refs)) - middle(placed(b.refs)))) {
      cell.x = left + cell.width / 2;
      left += cell.width;
    }
  }
  return places;
}

function drawGraph(graph, words) {
  const places = layOut(graph, words);
  const rows = [...places.values()].reduce((most, each) => Math.max(most, each.row), 0);
  const width = [...places.values()].reduce((most, each) => Math.max(most, each.x + each.width / 2), 0) + GAP;
  if (directionOf(words.join(" ")) === "rtl") {
    for (const each of [...places.values()].flatMap((place) => [place, ...place.cells])) each.x = width - each.x;
  }
  const top = (place) => 4 + (rows - place.row) * ROW;
  const labelled = (kind, { x, width, label }, y, more = []) => svg("g", { class: kind }, [
    ...more, svg("rect", { x: x - width / 2, y, width, height: LINE }), svg("text", { x, y: y + 14, direction: directionOf(label) }, [label]),
  ]);
  const links = [], boxes = new Map(), cells = [];
  for (const [id, from] of places) {
    boxes.set(id, labelled(from.row ? "node" : "word", from, top(from), [svg("title", {}, [id])]));
    for (const cell of from.cells) {
      const label = labelled(`role ${cell.kind}`, cell, top(from) + LINE);
      const own = cell.refs.filter((ref) => places.has(ref)).map((ref) => {
        const to = places.get(ref), y1 = top(from) + 2 * LINE, y2 = top(to), bend = Math.max(20, (y2 - y1) / 2);
        const d = `M${cell.x},${y1} C${cell.x},${y1 + bend} ${to.x},${y2 - bend} ${to.x},${y2}`;
        return { id, ref, cell, label, path: svg("path", { d, class: cell.kind }, [svg("title", {}, [`${from.label}: ${cell.label}`])]) };
      });
      for (const event of ["mouseenter", "mouseleave"]) {
        label.addEventListener(event, () => own.forEach(({ path }) => path.classList.toggle("pointed", event === "mouseenter")));
      }
      links.push(...own);
      cells.push(label);
    }
  }
  const height = rows * ROW + LINE + 10;
  const attributes = { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Semantic graph" };
  const picture = svg("svg", attributes, [...links.map((link) => link.path), ...boxes.values(), ...cells]);
  return { picture, width, height, links, boxes };
}
