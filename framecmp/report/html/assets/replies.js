// A model's reply as it was written, beside what was read from it.
function writtenView({ parts, status }) {
  if (status === "missing") return [];
  // Every second part is the answer that was chosen.
  const marked = parts.map((part, at) => (at % 2 ? html("mark", { title: "The answer that was read" }, [part]) : part));
  return [parts.join("") ? html("pre", {}, marked) : classed("p", "quiet", "(empty)")];
}

function readLine({ kind, name, words, isUnknown }) {
  const note = isUnknown ? [" ", classed("span", "unknown", "not in the lexicon")] : [];
  return classed("li", kind, html("bdi", {}, [name]), ...isolated(words && ` ${words}`), ...note);
}

function replyView(reply) {
  const column = (title, ...body) => html("div", {}, [html("b", {}, isolated(title)), ...body]);
  return html("div", { class: `reply ${reply.status}` }, [
    column(reply.heading, ...writtenView(reply)),
    ...(reply.read.length ? [column("What was read", html("ul", {}, reply.read.map(readLine)))] : []),
  ]);
}

// A long reply has a box that scrolls, and its answer is often at the end.
function showAnswer(box) {
  const answer = box.querySelector("mark");
  if (answer) box.scrollTop = answer.getBoundingClientRect().top - box.getBoundingClientRect().top - box.clientHeight / 4;
}
