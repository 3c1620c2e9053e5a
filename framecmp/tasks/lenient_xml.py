"""The XML of the Senseval and SemEval tasks, much of which is not well-formed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html.entities import html5

from framecmp.errors import InputError
from framecmp.files.source import Source
from framecmp.files.xml_stream import Element, elements, xml_safe

_TAGS = "corpus|lexelt|lemma|instance|answer|context|head|sat|postagging|word|token|lemmas"
_XML_ENTITIES = ("amp", "lt", "gt", "quot", "apos")
_BNC_ENTITIES = {"bquo;": "“", "equo;": "”"}
_MARKUP = re.compile(
    rf"""(?P<kept><!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z))
    |(?P<prolog><\?[^<>]*\?>|<!DOCTYPE[^<>\[]*(?:\[[^\]]*(?:\](?!\s*>)[^\]]*)*(?:\]\s*>|\Z)|>))
    |(?P<known></?(?:\w+:)?(?:{_TAGS})(?=[\s/>]))
    |(?P<other></?[A-Za-z][\w:-]*(?:\s+[\w:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*/?>)
    |&(?P<entity>\#[0-9]{{1,7}}|\#x[0-9a-fA-F]{{1,6}}|\w{{1,40}});
    |[&<]""",
    re.VERBOSE | re.DOTALL,
)
_FED_AT_ONCE = 1 << 16


def instances(source: Source) -> Iterator[Element]:
    """Yield each <instance>. Bad characters and entities are repaired, but bad nesting is an error, so none is lost."""
    text = xml_safe("".join(source.chunks(forgiving=True)))
    line, counted_to = 1, 0

    def note(found: re.Match[str], what: str) -> None:
        nonlocal line, counted_to
        line, counted_to = line + text.count("\n", counted_to, found.start()), found.start()
        source.count(line, what)

    def repair(found: re.Match[str]) -> str:
        markup, entity = found[0], found["entity"]
        if found["kept"] or found["known"] or (entity and (entity in _XML_ENTITIES or entity[0] == "#")):
            return markup
        if found["prolog"] or found["other"]:
            return "\n" * markup.count("\n")
        if entity:
            note(found, "entities from a DTD, which is not loaded")
            plain = _BNC_ENTITIES.get(f"{entity};") or html5.get(f"{entity};", markup)
            return "".join(f"&#{ord(character)};" for character in plain)
        note(found, "bare & or <, read as text")
        return f"&#{ord(markup)};"

    if not re.search(r"<(\w+:)?corpus[\s>]", text):
        source.notices.add(f"{source.name}: the XML has no <corpus> root; read all the same")
    repaired = f"<file>{_MARKUP.sub(repair, text).rstrip()}</file>"
    pieces = (repaired[at : at + _FED_AT_ONCE] for at in range(0, len(repaired), _FED_AT_ONCE))
    try:
        yield from elements(source, "instance", chunks=pieces)
    except InputError as error:
        # The parser's message may name the root that was added above.
        problem = re.sub(
            r"Opening and ending tag mismatch: file line 1 and (\S+);", r"</\1> was never opened;", error.problem
        )
        problem = re.sub(
            r"Opening and ending tag mismatch: (\S+) (line \d+) and file;", r"<\1> of \2 is never closed;", problem
        )
        raise source.error(error.line, problem) from None
