"""Write sentences as jsonl, a tagger's rows, full-text XML, Senseval answers or neleval mentions."""

from __future__ import annotations

import json
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby
from typing import IO, Any
from urllib.parse import quote
from xml.sax.saxutils import quoteattr

from lxml import etree

from framecmp.files.xml_stream import Element, xml_safe
from framecmp.formats.xml.sentences import serialised
from framecmp.layout import CONTROL, printable
from framecmp.model import UNFINISHED, Annotation, Piece, Range, Span, SpanSentence
from framecmp.notices import Notices

# The Perl scorer finds these wrappers by position, so each is written even when it is empty.
_OPEN_DOCUMENT = """\
    <document ID="{number}" name={name}>
      <paragraphs>
        <paragraph ID="{number}" documentOrder="1">
          <sentences>
"""
_CLOSE_DOCUMENT = """\
          </sentences>
        </paragraph>
      </paragraphs>
    </document>
"""

_TARGET_ABSENT = "frames left out because their target is not in their sentence"

Labels = Sequence[tuple[str, Piece]]
Exported = tuple[str, str, list[tuple[str, tuple[Range, ...]]]]  # A sentence's name, place, and frames or entities.


def write_jsonl(sentences: Iterable[SpanSentence], stream: IO[str], notices: Notices) -> None:
    for name, sentence in _with_ids(sentences, notices):
        frames = [_frame(annotation) for annotation in sentence.annotations if annotation.target]
        record: dict[str, Any] = {"id": name, "document": sentence.document, "text": sentence.text, "frames": frames}
        if sentence.entities:
            record["entities"] = [{"name": name, "span": _written(span)} for name, span in sentence.entities]
        if not sentence.is_annotated:
            record["annotated"] = False
        stream.write(_json_line(record))


def _with_ids(sentences: Iterable[SpanSentence], notices: Notices) -> Iterator[tuple[str, SpanSentence]]:
    """Yield each sentence with its own ID, or with its number, from 1, if it has none."""
    owners: dict[str, tuple[str, str]] = {}
    for number, sentence in enumerate(sentences, 1):
        name, owner = sentence.id or str(number), (sentence.document, sentence.text)
        # Some files number each document from 1 again. Records with one ID would be read as one sentence.
        while owners.setdefault(name, owner) != owner:
            name = f"{name}-{number}"
        if sentence.id and name != sentence.id:
            notices.count("sentences that were given a new ID, because another sentence has theirs", sentence.place)
        yield name, sentence


def _json_line(record: dict[str, Any]) -> str:
    """`json` leaves some control characters raw, which would steer a terminal or end a line."""
    return CONTROL.sub(lambda found: json.dumps(found[0])[1:-1], json.dumps(record, ensure_ascii=False)) + "\n"


def _frame(annotation: Annotation) -> dict[str, Any]:
    has_target = not annotation.quoted or annotation.quoted.target
    return {
        "name": annotation.frame,
        **({"lu": annotation.lu} if annotation.lu else {}),
        **({"target": _written(annotation.target)} if has_target else {}),
        "elements": [{"name": name, "span": _written(span)} for name, span in annotation.fillers()],
        **({"finished": False} if annotation.status == UNFINISHED else {}),
    }


def _written(span: Span) -> Span | Piece:
    return span[0] if len(span) == 1 else span


def write_tags(sentences: Sequence[SpanSentence], stream: IO[str], notices: Notices) -> None:
    """Write a row for each frame. The sentences' `tags` must list their tokens."""
    frames = [annotation for sentence in sentences for annotation in sentence.annotations]
    # Every row has the same keys, since `datasets` takes the columns and their types from the first rows.
    optional = {
        "id": any(sentence.id for sentence in sentences),
        "pos": any(tag for sentence in sentences for _, _, tag in sentence.tags),
        "lu": any(annotation.lu for annotation in frames),
        "finished": any(annotation.status for annotation in frames),
    }
    for name, sentence in _with_ids(sentences, notices):
        starts, tokens = [start for start, _, _ in sentence.tags], [sentence.text[a:b] for a, b, _ in sentence.tags]
        of_sentence: dict[str, object] = {
            "id": name,
            "tokens": tokens,
            "pos": [tag or "_" for _, _, tag in sentence.tags],
        }
        for annotation in sentence.annotations:
            if target := sorted(set().union(*_token_runs(annotation.target, starts))):
                row = {**of_sentence, "lu": annotation.lu, "frame": annotation.frame, "target_tokens": target}
                row["tags"] = _bio_tags(annotation, starts, sentence.place, notices)
                row["finished"] = annotation.status != UNFINISHED
                stream.write(_json_line({key: value for key, value in row.items() if optional.get(key, True)}))
            elif annotation.target:
                notices.count(_TARGET_ABSENT, sentence.place)


def _token_runs(span: Span, starts: list[int]) -> list[range]:
    """Return the tokens of each piece. There are none if the span quotes text that the sentence lacks."""
    ranges = sorted(piece for piece in span if not isinstance(piece, str))
    runs = [range(bisect_left(starts, start), bisect_left(starts, end)) for start, end in ranges]
    return list(filter(None, runs)) if len(ranges) == len(span) else []


def _bio_tags(annotation: Annotation, starts: list[int], place: str, notices: Notices) -> list[str]:
    """Of roles that overlap, keep the longest, or else the first."""
    tags = ["O"] * len(starts)
    roles = [(name, _token_runs(span, starts)) for name, span in annotation.fillers()]
    for name, runs in sorted(roles, key=lambda role: -len(set().union(*role[1]))):
        if not runs:
            notices.count("roles left out because they cover no word of their sentence", place)
        elif any(tags[at] != "O" for run in runs for at in run):
            notices.count("roles left out because they overlap a longer one, which BIO tags cannot hold", place)
        else:
            for run in runs:
                tags[run.start : run.stop] = [f"B-{name}"] + [f"I-{name}"] * (len(run) - 1)
    return tags


def write_fulltext(sentences: Iterable[SpanSentence], stream: IO[str], notices: Notices) -> None:
    """Write the layout of 2007."""
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n<corpus ID="1" name="framecmp">\n  <documents>\n')
    sentence_ids, ids = count(), count(1)
    for number, (name, own) in enumerate(groupby(sentences, lambda sentence: sentence.document), 1):
        stream.write(_OPEN_DOCUMENT.format(number=number, name=quoteattr(xml_safe(name))))
        for sentence in own:
            stream.write(serialised(_sentence(sentence, next(sentence_ids), ids, notices), 6))
        stream.write(_CLOSE_DOCUMENT)
    stream.write("  </documents>\n</corpus>\n")


def _sentence(sentence: SpanSentence, number: int, ids: Iterator[int], notices: Notices) -> Element:
    element = etree.Element("sentence", ID=str(number))
    etree.SubElement(element, "text").text = xml_safe(sentence.text)
    sets = etree.SubElement(element, "annotationSets")

    def add_set(attributes: dict[str, str], layers: dict[str, Labels]) -> None:
        annotation_set = etree.SubElement(sets, "annotationSet", ID=str(next(ids)), attrib=attributes)
        wrapper = etree.SubElement(annotation_set, "layers")
        for layer_name, labels in layers.items():
            layer = etree.SubElement(wrapper, "layer", ID=str(next(ids)), name=layer_name, rank="1")
            holder = etree.SubElement(layer, "labels")
            for name, piece in labels:
                if isinstance(piece, str):
                    notices.count("quoted spans left out because they are not in their sentence", sentence.place)
                else:
                    start, end = str(piece[0]), str(piece[1] - 1)
                    etree.SubElement(holder, "label", ID=str(next(ids)), name=xml_safe(name), start=start, end=end)

    if any(len(span) > 1 for _, span in sentence.entities):
        notices.count("sentences with an entity in pieces, each piece written as an entity", sentence.place)
    if sentence.entities:
        add_set({}, {"NER": [(name, piece) for name, span in sentence.entities for piece in span]})
    for annotation in sentence.annotations:
        if any(isinstance(piece, str) for piece in annotation.target):
            notices.count(_TARGET_ABSENT, sentence.place)
        elif annotation.target:
            target = [("Target", piece) for piece in annotation.target]
            attributes = {"frameName": annotation.frame, "luName": annotation.lu, "status": annotation.status}
            given = {key: xml_safe(value) for key, value in attributes.items() if value}
            add_set(given, {"Target": target, "FE": annotation.labels})
    return element


def write_senseval(sentences: Iterable[Exported], stream: IO[str], notices: Notices) -> None:
    for name, place, spans in sentences:
        on_target: dict[tuple[Range, ...], set[str]] = {}
        for frame, ranges in spans:
            on_target.setdefault(ranges, set()).add(quote(frame.encode("utf-8", "replace"), safe=""))
        for target, frames in sorted(on_target.items()):
            instance = "+".join(f"{start}-{end - 1}" for start, end in target)
            stream.write(f"{name} {name}.{instance} {' '.join(sorted(frames))}\n")
            if len(frames) > 1:
                notices.count("targets with several frames, each written as one answer", place)


def write_neleval(sentences: Iterable[Exported], stream: IO[str], notices: Notices) -> None:
    """Frame annotation has no knowledge base IDs, so each mention is written as a NIL cluster of its own."""
    clusters: dict[tuple[str, int, int], int] = {}
    for name, place, spans in sentences:
        for start, end, kind in sorted({(ranges[0][0], ranges[-1][1] - 1, kind) for kind, ranges in spans}):
            cluster = clusters.setdefault((name, start, end), len(clusters) + 1)
            stream.write(f"{name}\t{start}\t{end}\tNIL{cluster}\t1.0\t{printable(' '.join(kind.split()))}\n")
        if any(len(ranges) > 1 for _, ranges in spans):
            notices.count("sentences with an entity in pieces, written from its first to its last", place)
