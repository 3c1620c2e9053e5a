// Turn the compact rows that `item_row` and `graph_data` write into words, items and graphs. This is done only for the cards on view.

// An extent is a hexadecimal number with a bit for each word or character, a list of ranges of characters, or quotations.
function positionsOf(extent) {
  if (Array.isArray(extent)) return extent.flatMap(([start, end]) => Array.from({ length: end - start }, (_, at) => start + at));
  if (extent.unplaced) return [];
  return [...BigInt(`0x${extent}`).toString(2)].reverse().flatMap((bit, at) => (bit === "1" ? [at] : []));
}

// Return a sentence's words, and a function that gives the indexes of the words that an extent covers.
// A text is split at white space, and wherever an item starts or ends, so that a boundary inside a word shows.
function wordsOf(surface, rows) {
  if (surface.forms) return [surface.forms, (extent) => positionsOf(extent).filter((at) => at < surface.forms.length)];
  const cuts = new Set(), words = [], wordAt = [];
  for (const extent of rows.filter(Boolean).flatMap(([, , , target, filler]) => [target, filler])) {
    const covered = new Set(positionsOf(extent));
    covered.forEach((at) => [at, at + 1].forEach((edge) => covered.has(edge - 1) === covered.has(edge) || cuts.add(edge)));
  }
  [...surface].forEach((character, at) => {
    if (/[\s\x1c-\x1f\x85]/.test(character)) return;
    if (cuts.has(at) || wordAt[at - 1] === undefined) words.push("");
    wordAt[at] = words.length - 1;
    words[wordAt[at]] += character;
  });
  return [words, (extent) => [...new Set(positionsOf(extent).map((at) => wordAt[at]))].filter((at) => at !== undefined).sort((a, b) => a - b)];
}

function itemOf([kind, frame, fe, targetExtent, filler, origin], words, covered) {
  const extent = kind === "fe" || kind === "support" ? filler : targetExtent;
  const target = covered(targetExtent), own = covered(extent);
  const name = { fe, entity: `NE:${frame}`, support: `Support "${target.map((at) => words[at]).join(" ") || frame}"` }[kind] ?? frame;
  const unplaced = extent.unplaced ? `: ${extent.unplaced}` : own.length ? "" : ": no word";
  return { kind, frame, name: name + unplaced, target, words: own, origin };
}

// The attributes of a P or an E, whose names and flags may be in any letter case.
function attributesOf(written) {
  const values = new Map(Object.entries(written).map(([name, value]) => [name.toLowerCase(), value.trim()]));
  const text = (name) => values.get(name.toLowerCase()) ?? "", list = (name) => text(name).split(/[\s,]+/).filter(Boolean);
  return { text, list, isSet: (name) => text(name).toLowerCase() === "true", isSupport: !/^(false|)$/i.test(text("Supp")) };
}

// A node's edges are [Ref, label, kind]. Its `follows` lists where the path to its head words goes next.
function nodeOf([written, , writtenEdges], wordIds, follows) {
  const phrase = attributesOf(written), id = phrase.text("ID"), frame = phrase.text("Frame"), isTransparent = phrase.isSet("Transparent");
  const daughters = new Map();
  for (const edge of writtenEdges.map(([each]) => attributesOf(each))) {
    for (const ref of edge.list("Ref")) {
      const { roles, marks } = daughters.get(ref) ?? { roles: [], marks: [] };
      daughters.set(ref, {
        roles: [...roles, edge.text("FE"), edge.isSupport && "Supp"].filter(Boolean),
        marks: ["Head", "SemHead"].filter((mark) => marks.includes(mark) || edge.isSet(mark)),
      });
    }
  }
  const edges = [
    ...phrase.list("Target").map((word) => [word, ["target", ...phrase.list("Denoted")].join(", "), "target"]),
    ...phrase.list("Supp").filter((word) => wordIds.includes(word)).map((word) => [word, "Supp", "target"]),
    ...[...daughters].map(([ref, { roles, marks }]) => [ref, [...roles, ...marks].join(", ") || "part", marks.length ? "marked" : roles.length ? "role" : "plain"]),
  ];
  // The rules of `HeadWords.rule`. A test checks that the paths end at the words that were scored.
  follows ??= frame && !(isTransparent && daughters.size) ? phrase.list("Target") : preferring([...daughters.keys()], (ref) => daughters.get(ref).marks.length);
  return { id, frame, label: (frame || (phrase.isSupport ? "Support" : id)) + (isTransparent ? " (transparent)" : ""), edges, follows };
}

function graphOf(graph, surface) {
  if (!graph?.nodes) return graph;
  const wordIds = surface.ids, nodes = graph.nodes.map((node, at) => nodeOf(node, wordIds, graph.follows?.[at]));
  // A root that fills nothing would only add edges.
  const isDrawn = ({ id, frame }) => id !== "00" || frame || nodes.some(({ edges }) => edges.some(([ref]) => ref === id));
  return { wordIds, nodes: nodes.filter(isDrawn) };
}
