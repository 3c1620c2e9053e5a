// Find sentences by what a reader would type, however the corpus is tokenised.
const BRACKETS = { lrb: "(", rrb: ")", lsb: "[", rsb: "]", lcb: "{", rcb: "}" };
const plain = (text) => text.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();

// Undo what tokenisers do: "do n't" becomes "don't". Spaces go beside punctuation, and in scripts that have none.
const untokenised = (text) => plain(text)
  .replace(/-([lr][rsc]b)-/g, (_, name) => BRACKETS[name])
  .replace(/``|''|[“”„]/g, '"')
  .replace(/[`‘’]/g, "'")
  .replace(/ ?([^\p{L}\p{M}\p{N} ]|[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Thai}]) ?/gu, "$1")
  .replace(/ (?=n't)|(?<=\bcan) (?=not\b)/g, "");

// The sentences whose cards print this ID or number, such as "ID 12" or "Sentence 12".
function printedAs(sentences, text) {
  if (!/^(id|sentence) /.test(text)) return [];
  return sentences.filter(({ id, number }) => text === plain(`ID ${id}`) || text === `sentence ${number}`);
}

function searched(sentences, typed) {
  const text = plain(typed), joined = untokenised(typed);
  if (!text) return sentences;
  const named = printedAs(sentences, text);
  return named.length ? named : sentences.filter((each) => {
    each.spellings ??= [plain(each.text), untokenised(each.text)];
    return each.id === typed.trim() || each.spellings[0].includes(text) || each.spellings[1].includes(joined);
  });
}
