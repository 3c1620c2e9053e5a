// The page of a score: which sentences pass its filters, and its tables.
// A key is a cause, a frame, an FE, and then the kinds of reply behind them. An entity's type stands in for a frame.
const NAMED = KEYS.map(([, frame, fe]) => [frame, fe].map((name) => printable(name ?? "")));
const isFe = (name) => NAMED.some(([, fe]) => fe === name);
const isFrame = (frame) => !/^NE:|^\(supports\)$/.test(frame);
let passing;  // Whether each key passes the filters. Null if they let everything pass.

// Whether each key has this name: a frame, an FE, or "Frame.FE" with a * for any. A whole name is meant exactly,
// so that "Age" does not bring up "Passage".
function keysNamed(name) {
  const lower = name.toLowerCase(), spellings = ([frame, fe]) => [frame, `${frame}.*`, ...(fe ? [fe, `${frame}.${fe}`, `*.${fe}`] : [])];
  const tests = [
    (names) => spellings(names).includes(name),
    (names) => spellings(names).some((own) => own.toLowerCase() === lower),
    ([frame, fe]) => (isFrame(frame) || lower.startsWith("ne:")) && `${frame}.${fe}`.toLowerCase().includes(lower),
  ];
  return NAMED.map(tests.find((test) => NAMED.some(test)) ?? tests[0]);
}

function select(sentences, { cause, reply, mistakes, order, frame }) {
  const named = frame.trim() && keysNamed(frame.trim());
  const passes = ([ownCause, , , ...replyKinds], at) => (!cause || ownCause === cause) && (!named || named[at])
    && (!reply || replyKinds.includes(reply))
    && (!mistakes || ownCause || replyKinds.includes("unreadable") || replyKinds.includes("missing"));
  passing = cause || named || reply || mistakes ? KEYS.map(passes) : null;
  const chosen = sentences.filter((sentence) => !passing || sentence.keys.some((key) => passing[key]));
  if (!order) return chosen;
  // Only the loss of what the filters ask for counts.
  const lost = ({ keys, losses }) => Math.round(1e6 * total(losses.filter((_, at) => !passing || passing[keys[at]])));
  return chosen.map((sentence) => [lost(sentence), sentence]).sort(([a], [b]) => b - a).map(([, sentence]) => sentence);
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
  table.tBodies[0].addEventListener("click", ({ target }) => {
    const name = target.closest("tr").cells[0].textContent;
    listOnly({ frame: isFe(name) ? `${name}.*` : name });
  });
  table.tBodies[0].addEventListener("keydown", (event) => {
    const row = event.target.closest("tr"), next = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
    if (!next) return;
    event.preventDefault();
    next.querySelector("button").focus();
  });
}

start({ size: 20, select, drawSummary: drawTables, drawCard: (card, sentence, opened) => drawSentence(card, sentence, opened, passing) });
