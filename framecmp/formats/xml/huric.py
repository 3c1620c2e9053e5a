"""HuRIC, the Human Robot Interaction Corpus: spoken commands, with frames whose parts list tokens."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, line_of
from framecmp.formats.format import Format
from framecmp.formats.tokens import Tokens
from framecmp.formats.xml.sentences import required
from framecmp.model import Annotation, Span, SpanSentence
from framecmp.notices import quote

_ROOT = "huricExample"


def read(source: Source) -> Iterator[SpanSentence]:
    for number, command in enumerate(elements(source, "command"), 1):
        # The ID is that of the file, which nearly always has one command.
        example = command.getroottree().getroot().get("id", "")
        with source.record():
            yield _sentence(command, f"{example}.{number}" if example and number > 1 else example, source)


def _sentence(command: Element, sentence_id: str, source: Source) -> SpanSentence:
    line, words = line_of(command), command.findall("{*}tokens/{*}token")
    if not words:
        raise source.error(line, "this <command> has no words; list them as <token> in its <tokens>")
    source.check_size(line, len(words), limits.SENTENCE_WORDS, "words")
    tokens = Tokens([required(word, "surface", source) for word in words], source, line)
    positions: dict[str, int] = {}
    for position, word in enumerate(words):
        token_id = required(word, "id", source)
        if positions.setdefault(token_id, position) != position:
            raise source.error(line_of(word), f"the id {quote(token_id)} is repeated; make it unique")

    def position_of(reference: Element) -> int:
        token_id = required(reference, "id", source)
        if token_id not in positions:
            raise source.error(line_of(reference), f"{quote(token_id)} names no token of this command; correct it")
        return positions[token_id]

    def span_of(holder: Element, path: str) -> Span:
        return tokens.span(map(position_of, holder.iterfind(path)))

    sentence = tokens.sentence(id=sentence_id)
    for frame in command.iter("{*}frame"):
        labels = [
            (required(role, "type", source), piece)
            for role in frame.iter("{*}frameElement")
            for piece in span_of(role, "{*}token")
        ]
        target = span_of(frame, "{*}lexicalUnit/{*}token")
        sentence.annotations.append(Annotation(required(frame, "name", source), target, labels, line_of(frame)))
    return sentence


FORMAT = Format(
    "huric",
    lambda preview: preview.xml[0] == _ROOT,
    lambda source, _: read(source),
    marks=(_ROOT, "command", "token", "lexicalUnit", "frameElement"),
)
