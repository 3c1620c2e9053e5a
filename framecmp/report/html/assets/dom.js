// Spell out control characters as the terminal's reports do, so that a word cannot reorder or hide those around it.
const printable = (text) => text.replace(/[\0-\t\v-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\p{Cs}]/gu, (character) => {
  const code = character.charCodeAt(0).toString(16).padStart(2, "0");
  return { "\t": "\\t", "\r": "\\r" }[character] ?? `\\${code.length > 2 ? "u" : "x"}${code}`;
});

// Input reaches the page only as text nodes and attribute values, never as markup.
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, name === "title" ? printable(value) : value);
  for (const child of children) node.append(typeof child === "string" ? printable(child) : child);
  return node;
}
const html = (tag, attributes = {}, children = []) => filled(document.createElement(tag), attributes, children);
// Ask the parser for SVG's namespace, so that the page contains no URL at all.
const SVG = document.createRange().createContextualFragment("<svg></svg>").firstChild.namespaceURI;
const svg = (tag, attributes = {}, children = []) => filled(document.createElementNS(SVG, tag), attributes, children);
const classed = (tag, name, ...children) => html(tag, { class: name }, children);
const preferring = (found, fits) => (found.some(fits) ? found.filter(fits) : found);
const byId = (id) => document.getElementById(id);

// A text runs as most of its letters do, so an Arabic sentence may start with a Latin name.
const RIGHT_TO_LEFT = /(?=\p{L})[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/gu;
const directionOf = (text) => (2 * text.match(RIGHT_TO_LEFT)?.length >= text.match(/\p{L}/gu)?.length ? "rtl" : "ltr");
// Keep each quotation of a line apart. Two that run right to left would otherwise change places.
const isolated = (line) => line.split(/("[^"]*")/).map((part, at) => (at % 2 ? html("bdi", {}, [part]) : part));
