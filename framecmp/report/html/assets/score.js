// The page of a score: which sentences pass its filters, and its tables.
const NAMES = new Set(SENTENCES.flatMap((sentence) => sentence.keys.flatMap(([, frame, fe]) => [frame, fe])).filter(Boolean));
let wanted;  // Whether a key passes the filters. Null if they let everything pass.

function select(sentences, { cause, reply, mistakes, order, frame }) {
  const name = frame.trim();
  // A whole name is meant exactly: "Age" should not bring up "Passage".
  const names = new Set(NAMES.has(name) ? [name] : [...NAMES].filter((own) => own.toLowerCase().includes(name.toLowerCase())));
  const passes = ([ownCause, ownFrame, fe, ...replyKinds]) => (!cause || ownCause === cause)
    && (!name || names.has(ownFrame) || (name.includes(".") && names.has(fe)))
    && (!reply || replyKinds.includes(reply))
    && (!mistakes || ownCause || replyKinds.includes("unreadable"));
  wanted = cause || name || reply || mistakes ? passes : null;
  const passing = sentences.filter((sentence) => !wanted || sentence.keys.some(wanted));
  return order ? passing.sort((a, b) => b.lost - a.lost) : passing;
}

// In the state, a table's order is the number of a column, from 1, with a minus sign if it descends.
const TABLES = [...document.querySelectorAll("table[data-by]")].map((table) => ({ table, rows: [...table.tBodies[0].rows] }));
const BY_LOSS = -2;

function drawTables(state) {
  for (const each of TABLES) {
    const { table, rows } = each, headings = table.tHead.rows[0].cells, chosen = Number(state[table.id]);
    const order = headings[Math.abs(chosen) - 1] ? chosen : BY_LOSS, column = Math.abs(order) - 1;
    if (order !== (each.order ?? BY_LOSS)) {
      table.querySelector("[aria-sort]").removeAttribute("aria-sort");
      headings[column].setAttribute("aria-sort", order > 0 ? "ascending" : "descending");
      const keyed = rows.map((row) => [row.cells[column].textContent, row]);
      keyed.sort(([a], [b]) => (column ? a - b : a.localeCompare(b)) * Math.sign(order));
      table.tBodies[0].replaceChildren(...keyed.map(([, row]) => row));
    }
    each.order = order;
    // Tab stops at a table's first row only. The arrow keys lead to the others.
    table.querySelector("[tabindex='0']")?.setAttribute("tabindex", -1);
    table.querySelector("tbody button")?.setAttribute("tabindex", 0);
  }
}

for (const each of TABLES) {
  const { table } = each, holder = table.parentElement;
  holder.addEventListener("scroll", () => holder.classList.add("scrolled"), { once: true });
  table.tHead.addEventListener("click", ({ target }) => {
    const number = target.closest("th").cellIndex + 1;
    change({ [table.id]: String(Math.abs(each.order) === number ? -each.order : number === 1 ? 1 : -number) }, LOOKING);
  });
  table.tBodies[0].addEventListener("keydown", (event) => {
    const row = event.target.closest("tr"), next = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
    if (!next) return;
    event.preventDefault();
    next.querySelector("button").focus();
  });
}

start({
  size: 20,
  select,
  drawSummary: drawTables,
  // A sentence's card is parsed only now, so that a page with thousands of them opens quickly.
  drawCard: (card, sentence, opened) => drawSentence(card, { ...sentence, ...JSON.parse(byId("cards").children[sentence.at].textContent) }, opened, wanted),
});
