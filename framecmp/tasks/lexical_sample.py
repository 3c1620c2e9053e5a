"""Lexical-sample XML, English and Italian, much of it not well-formed. It is also the input of lexical substitution."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from framecmp.files.source import Source, StrPath
from framecmp.files.xml_stream import Element, elements, line_of, local_name, xml_safe
from framecmp.notices import Notices

_TAGS = "corpus|lexelt|lemma|instance|answer|context|head|sat|postagging|word|token|lemmas"
_XML_ENTITIES = ("amp", "lt", "gt", "quot", "apos")
_BNC_ENTITIES = {"bquo;": "“", "equo;": "”"}
_MARKUP = rf"""(?sx)(?P<kept><!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z))
    |(?P<prolog><\?[^<>]*\?>|<!DOCTYPE[^<>\[]*(?:\[[^\]]*(?:\](?!\s*>)[^\]]*)*(?:\]\s*>|\Z)|>))
    |(?P<known></?(?:\w+:)?(?:{_TAGS})(?=[\s/>]))
    |(?P<other></?[A-Za-z][\w:-]*(?:\s+[\w:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*/?>)
    |&(?P<entity>\#[0-9]{{1,7}}|\#x[0-9a-fA-F]{{1,6}}|\w{{1,40}});
    |[&<]"""


class TaggedWord(NamedTuple):
    """A word of an instance's <postagging>, with its part of speech and its possible lemmas."""

    token: str
    pos: str
    lemmas: tuple[str, ...]
    annotated: str  # "head", "sat" or nothing.


@dataclass(frozen=True)
class Instance:
    """One occurrence of a word whose sense is to be found.

    Attributes:
        item: The lexical item, such as "bank.n".
        pos: Its part of speech, if the file gives that apart from the item.
        id: The instance's ID.
        line: The line on which it starts.
        senses: The correct sense IDs or synset offsets. It is empty if the instance has no answer.
        sense_numbers: The sense number that goes with each offset, in the Italian format.
        context: The text around the word, without markup.
        head: The word itself, as written in the context.
        satellites: The other words of a multiword expression.
        words: The context's tagged words, if the file has them.
        marked_context: The context with the head in [[double brackets]].
    """

    item: str
    pos: str
    id: str
    line: int
    senses: tuple[str, ...]
    sense_numbers: tuple[str, ...]
    context: str
    head: str
    satellites: tuple[str, ...]
    words: tuple[TaggedWord, ...]
    marked_context: str


@dataclass(frozen=True)
class LexicalSample:
    """The instances of a file, and the warnings from reading it. Iterate over it to get the instances."""

    instances: list[Instance]
    warnings: list[str]

    def __iter__(self) -> Iterator[Instance]:
        return iter(self.instances)

    def __len__(self) -> int:
        return len(self.instances)


def read_lexical_sample(path: StrPath) -> LexicalSample:
    """Read every instance of a lexical-sample XML file, with or without an answer.

    >>> first = framecmp.tasks.read_lexical_sample("samples/lexsub/contexts.xml").instances[0]
    >>> first.item, first.head, first.context
    ('calm.a', 'calm', 'The sea was calm at dawn .')

    Args:
        path: A file in Senseval's English format or in EVALITA's Italian one.

    Returns:
        A `LexicalSample`. Its `warnings` say what was repaired, such as a bare & in the text.

    Raises:
        InputError: The file has no instance, an instance has no ID, or the tags are not properly nested.
        FileAccessError: The file cannot be read.
    """
    notices = Notices()
    return LexicalSample(read_instances(Source(path, notices)), notices.lines())


def read_instances(source: Source) -> list[Instance]:
    found = [_instance(element, source) for element in _repaired(source)]
    if not found:
        raise source.error(1, "expected lexical-sample XML, but found no <instance>")
    return found


def _text(element: Element | None) -> str:
    return "" if element is None else " ".join("".join(element.itertext()).split())


def _instance(element: Element, source: Source) -> Instance:
    line = line_of(element)
    name = element.get("id", "").strip()
    if not name:
        raise source.error(line, "expected an id on this <instance>")
    holder = next(element.iterancestors("{*}lexelt", "{*}lemma"), None)
    answers = []
    for answer in element.iter("{*}answer"):
        sense_number = answer.get("sense", "").strip()
        sense = (answer.get("senseid") or answer.get("offset") or sense_number).strip()
        if not sense:
            raise source.error(line_of(answer), "expected senseid, or offset and sense, on this <answer>")
        answers.append((sense, sense_number))
    context = element.find("{*}context")
    heads = [] if context is None else list(context.iter("{*}head"))
    wanted = {satellite for head in heads for satellite in head.get("sats", "").split()}
    return Instance(
        item=name.rpartition(".")[0] if holder is None else holder.get("item", "").strip(),
        pos="" if holder is None else holder.get("pos", "").strip(),
        id=name,
        line=line,
        senses=tuple(sense for sense, _ in answers),
        sense_numbers=tuple(sense_number for _, sense_number in answers),
        context=_text(context),
        head=_text(heads[0]) if heads else "",
        satellites=tuple(_text(sat) for sat in element.iter("{*}sat") if not wanted or sat.get("id") in wanted),
        words=tuple(_tagged(word) for word in element.iter("{*}word")),
        marked_context="" if context is None else _marked(context),
    )


def _tagged(word: Element) -> TaggedWord:
    lemmas = tuple(filter(None, map(str.strip, _text(word.find("{*}lemmas")).split(","))))
    return TaggedWord(_text(word.find("{*}token")), word.get("pos", ""), lemmas, word.get("annotated", ""))


def _marked(context: Element) -> str:
    parts = [context.text or ""]
    for child in context:
        parts += [f"[[{_text(child)}]]" if local_name(child) == "head" else _text(child), child.tail or ""]
    return " ".join(" ".join(parts).split())


def _repaired(source: Source) -> Iterator[Element]:
    """Yield each <instance>. Bad characters and entities are repaired, but bad nesting is an error, so none is lost."""
    from html.entities import html5

    text = xml_safe(re.sub("\r\n?", "\n", source.decoded(forgiving=True)))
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
    return elements(source, "instance", text=f"<whole-file>{re.sub(_MARKUP, repair, text).rstrip()}</whole-file>")
