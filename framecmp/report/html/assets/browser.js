const PAGE = 20;
const SENTENCES = JSON.parse(byId("data").textContent);
const NAMES = new Set();
SENTENCES.forEach((sentence, at) => {
  sentence.at = at;
  for (const [, frame, fe] of sentence.keys) NAMES.add(frame).add(fe);
});
let waiting = [], wanted;

// A sentence's card is parsed only now, so that a page with thousands of them opens quickly.
function cardOf({ text, at }) {
  const sentence = { text, ...JSON.parse(byId("cards").children[at].textContent) };
  return sentenceCard(sentence, sentence.groups.filter((entries) => entries.some(({ cause, frame, fe }) => wanted([cause, frame, fe]))));
}

function showMore() {
  byId("sentences").append(...waiting.splice(0, PAGE).map(cardOf));
  byId("more").hidden = !waiting.length;
}

function applyFilters() {
  const cause = byId("filter-cause").value;
  const name = byId("filter-frame").value.trim();
  const text = byId("filter-text").value.trim().toLowerCase();
  // A whole name is meant exactly: "Age" should not bring up "Passage".
  const names = new Set(NAMES.has(name) ? [name] : [...NAMES].filter((own) => own.toLowerCase().includes(name.toLowerCase())));
  wanted = ([ownCause, frame, fe]) => (!cause || ownCause === cause) && (!name || names.has(frame) || (name.includes(".") && names.has(fe)));
  waiting = SENTENCES.filter((sentence) => (!(cause || name) || sentence.keys.some(wanted)) && sentence.text.toLowerCase().includes(text));
  if (byId("order").value === "lost") waiting.sort((a, b) => b.lost - a.lost);
  byId("count").value = `${waiting.length} of ${SENTENCES.length} sentences`;
  byId("sentences").replaceChildren();
  showMore();
}

function showOnly(filter, value) {
  for (const id of ["filter-cause", "filter-frame", "filter-text"]) byId(id).value = id === filter ? value : "";
  applyFilters();
  byId("browser").scrollIntoView();
}

function sortBy(table, heading) {
  const column = heading.cellIndex;
  const current = heading.getAttribute("aria-sort");
  const ascending = current ? current === "descending" : column === 0;
  table.querySelector("[aria-sort]").removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  const rows = [...table.tBodies[0].rows].map((row) => [row.cells[column].textContent, row]);
  rows.sort(([a], [b]) => (column ? a - b : a.localeCompare(b)) * (ascending ? 1 : -1));
  table.tBodies[0].replaceChildren(...rows.map(([, row]) => row));
}

for (const table of document.querySelectorAll("table.groups")) {
  const holder = table.parentElement;
  holder.addEventListener("scroll", () => holder.classList.add("scrolled"), { once: true });
  table.addEventListener("click", ({ target }) => {
    const heading = target.closest("thead th"), row = target.closest("tbody tr");
    if (heading) sortBy(table, heading);
    else if (row) showOnly("filter-frame", row.cells[0].textContent);
  });
}
for (const bar of document.querySelectorAll("#causes button")) {
  bar.addEventListener("click", () => showOnly("filter-cause", bar.dataset.cause));
}
byId("filters").addEventListener("input", applyFilters);
byId("filters").addEventListener("submit", (event) => event.preventDefault());
byId("filters").addEventListener("reset", () => setTimeout(applyFilters));
byId("more").addEventListener("click", showMore);
applyFilters();
