const ROW = 46;
const boxWidth = (text, size) => Math.max(18, [...text].length * size + 12);

// Words lie along the bottom. Each phrase is one row above the highest of its daughters.
function layOut(graph, words) {
  const places = new Map();
  let right = 10;
  words.forEach((word, at) => {
    const width = boxWidth(word, 8);
    places.set(graph.wordIds[at], { x: right + width / 2, row: 0, width, label: word, isWord: true });
    right += width + 4;
  });
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  const open = new Set();
  const place = (id) => {
    if (places.has(id) || open.has(id) || !nodes.has(id)) return places.get(id);
    open.add(id);
    const node = nodes.get(id);
    const daughters = node.edges.map(([ref]) => place(ref)).filter(Boolean);
    const heads = node.edges.filter(([, , marked]) => marked).map(([ref]) => places.get(ref));
    const over = [node.target.map((word) => places.get(word)), heads, daughters]
      .map((list) => list.filter(Boolean)).find((list) => list.length) ?? [{ x: 20 }];
    const width = boxWidth(node.label || node.id, 7);
    const x = Math.max(width / 2 + 2, over.reduce((sum, each) => sum + each.x, 0) / over.length);
    let row = 1 + Math.max(0, ...daughters.map((each) => each.row));
    const collides = (other) => other.row === row && Math.abs(other.x - x) < (other.width + width) / 2 + 4;
    while ([...places.values()].some(collides)) row += 1;
    places.set(id, { x, row, width, label: node.label || node.id });
    return places.get(id);
  };
  graph.nodes.forEach((node) => place(node.id));
  return places;
}

function drawGraph(graph, words) {
  const places = layOut(graph, words);
  const rows = [...places.values()].reduce((most, each) => Math.max(most, each.row), 0);
  const width = [...places.values()].reduce((most, each) => Math.max(most, each.x + each.width / 2), 0) + 10;
  const y = (place) => 14 + (rows - place.row) * ROW;
  const picture = svg("svg", { width, height: rows * ROW + 30, role: "img", "aria-label": "Semantic graph" });
  const parts = new Map();
  const roles = [];
  const keep = (key, element) => (parts.set(key, [...(parts.get(key) ?? []), element]), element);
  for (const node of graph.nodes) {
    const links = [...node.target.map((word) => [word, "", false, "target"]), ...node.edges];
    for (const [ref, role, marked, kind] of links) {
      const from = places.get(node.id), to = places.get(ref);
      if (!to) continue;
      const y1 = y(from) + 10, y2 = y(to) - 11, key = `${node.id} ${ref}`;
      const d = `M${from.x},${y1} C${from.x},${y1 + 20} ${to.x},${y2 - 20} ${to.x},${y2}`;
      picture.append(keep(key, svg("path", { d, class: kind ?? (marked ? "marked" : "") })));
      if (role) roles.push(keep(key, svg("text", { x: (from.x + to.x) / 2, y: (y1 + y2) / 2 + 4, class: "role" }, [role])));
    }
  }
  for (const [id, place] of places) {
    picture.append(keep(id, svg("g", { class: place.isWord ? "word" : "node" }, [
      svg("title", {}, [id]),
      svg("rect", { x: place.x - place.width / 2, y: y(place) - 10, width: place.width, height: 20, rx: 4 }),
      svg("text", { x: place.x, y: y(place) + 4 }, [place.label]),
    ])));
  }
  picture.append(...roles);

  // Lights the way from an item's node, through its Refs, down to its head words.
  const follows = new Map(graph.nodes.map((node) => [node.id, node.follows]));
  const light = (origin) => {
    picture.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
    picture.classList.toggle("focused", Boolean(origin));
    if (!origin) return;
    const [start, refs] = origin;
    const reached = new Set(refs);
    const keys = [start, ...refs.map((ref) => `${start} ${ref}`)];
    for (const id of reached) {
      keys.push(id);
      for (const next of follows.get(id) ?? []) keys.push(`${id} ${next}`), reached.add(next);
    }
    keys.forEach((key) => parts.get(key)?.forEach((element) => element.classList.add("lit")));
    const holder = picture.parentElement;
    const xs = [start, ...reached].map((id) => places.get(id)?.x ?? 0);
    holder.scrollLeft = (Math.min(...xs) + Math.max(...xs) - holder.clientWidth) / 2;
  };
  return { picture, light };
}

// Both graphs of a sentence, drawn when first opened.
function graphPanel(sentence) {
  const element = html("details", {}, [html("summary", {}, ["Graphs: click a label above to light the path to its head words"])]);
  let drawn = null;
  const draw = () => (drawn ??= sentence.graphs.map((graph, side) => {
    if (!graph) return null;
    const title = side ? "System" : "Gold";
    if (graph.tooLarge) return element.append(html("p", {}, [`${title}: ${graph.tooLarge} nodes are too many to draw.`])), null;
    const drawing = drawGraph(graph, sentence.words);
    const caption = html("figcaption", {}, [`${title} (thick: Head or SemHead; dotted: target)`]);
    element.append(html("figure", {}, [caption, html("div", { class: "scroll" }, [drawing.picture])]));
    return drawing;
  }));
  element.addEventListener("toggle", draw);
  const light = (entry, beside) => {
    beside.after(element);
    element.open = true;
    draw().forEach((drawing, side) => {
      const [own, other] = side ? ["system", "gold"] : ["gold", "system"];
      // A missed FE is best read against the extra one of the same name.
      const rival = beside.entries.find((each) => !each[other] && each[own]?.name === entry[other]?.name);
      drawing?.light((entry[own] ?? rival?.[own])?.origin);
    });
  };
  return { element, light };
}
