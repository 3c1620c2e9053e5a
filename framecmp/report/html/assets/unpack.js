// Turn the compact rows that drawing.py writes into words, items and graphs. This is done only for the cards on view.

// An extent is a hexadecimal number with a bit for each word or character, a list of ranges of characters, or quotations.
function positionsOf(extent) {
  if (Array.isArray(extent)) return extent.flatMap(([start, end]) => Array.from({ length: end - start }, (_, at) => start + at));
  if (extent.quotes) return [];
  return [...BigInt(`0x${extent}`).toString(2)].reverse().flatMap((bit, at) => (bit === "1" ? [at] : []));
}

// Return a sentence's words, and a function that gives the indexes of the words that an extent covers.
// A text is split at white space, and wherever an item starts or ends, so that a boundary inside a word shows.
function wordsOf(surface, rows) {
  if (Array.isArray(surface)) return [surface, (extent) => positionsOf(extent).filter((at) => at < surface.length)];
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

function quoted(pieces) {
  const times = (piece) => pieces.filter((each) => each === piece).length;
  return [...new Set(pieces)].map((piece) => `"${piece}"${times(piece) > 1 ? ` ${times(piece)} times` : ""}`).join(", ");
}

function itemOf([kind, frame, fe, targetExtent, filler, origin], words, covered) {
  const extent = kind === "fe" || kind === "support" ? filler : targetExtent;
  const target = covered(targetExtent), own = covered(extent);
  const name = { fe, entity: `NE:${frame}`, support: `Support "${target.map((at) => words[at]).join(" ") || frame}"` }[kind] ?? frame;
  const unplaced = extent.quotes ? `: ${quoted(extent.quotes)} (${extent.why})` : own.length ? "" : ": no word";
  return { kind, frame, name: name + unplaced, target, words: own, origin };
}

const MARK_NAMES = [[], ["Head"], ["SemHead"], ["Head", "SemHead"]];

// A node's edges are [Ref, label, kind]. Its `follows` lists where the head-word rule goes next, so the page needs no rule.
function nodeOf([id, frame, target, isTransparent, denoted, supp, marks, elements, supports, ...follows], wordIds) {
  const daughters = new Map(Object.keys(marks).map((ref) => [ref, []]));
  for (const [name, refs] of [...elements, ...supports.map(([, refs]) => ["Supp", refs])]) {
    refs.forEach((ref) => daughters.set(ref, [...(daughters.get(ref) ?? []), name]));
  }
  const edges = [
    ...target.map((word) => [word, ["target", ...denoted].join(", "), "target"]),
    ...supp.filter((word) => wordIds.includes(word)).map((word) => [word, "Supp", "target"]),
    ...[...daughters].map(([ref, roles]) => {
      const marked = MARK_NAMES[marks[ref]] ?? [];
      return [ref, [...roles, ...marked].join(", ") || "part", marked.length ? "marked" : roles.length ? "role" : "plain"];
    }),
  ];
  const label = (frame || (supp.length ? "Support" : id)) + (isTransparent ? " (transparent)" : "");
  return { id, label, edges, follows };
}

const graphOf = (graph) => (graph?.nodes ? { ...graph, nodes: graph.nodes.map((row) => nodeOf(row, graph.wordIds)) } : graph);
