"""The project's own format: one sentence a line, with spans as offsets or as quoted text."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from functools import partial
from typing import Any

from framecmp.errors import Malformed
from framecmp.files.records import values
from framecmp.files.source import TEXT, Source
from framecmp.formats.format import ALONE, KEYS, SYSTEM, Fields, Format, ReadOptions, check_labels, new_sentence
from framecmp.formats.json import answers, first_frame, sentence_from, sentences
from framecmp.formats.json.jsonl_checks import check_has_no_roles, check_not_json_text, is_by_name
from framecmp.formats.json.tagger_rows import as_record, is_tagger_row
from framecmp.formats.quoted_text import SpansWithoutText, TargetPlacer, TextSpans, Written, nearest
from framecmp.formats.values import (
    NAN_SPELLINGS,
    NULL_SPELLINGS,
    Record,
    embedded,
    expect,
    id_text,
    is_absent,
    name_in,
    objects,
)
from framecmp.model import NO_FRAME, UNFINISHED, Annotation, Quote, Quoted, Span, SpanSentence
from framecmp.notices import Notices

_TRUTHS = dict.fromkeys(["true", "yes", "1", "1.0"], True) | dict.fromkeys(["false", "no", "0", "0.0"], False)
_STATUS_IF_FINISHED = {True: "MANUAL", False: UNFINISHED, None: ""}  # As FrameNet names them.
_SPACE = re.compile(r"\s")
_JSON_OFFSETS = re.compile(r"\[+\d+,\d[\d,\[\]]*\]")

_Labels = list[tuple[str, Any]]  # Each name, with its span as the record has it.


def _recognises(record: Record) -> bool:
    frame = first_frame(record)
    if record.keys() & {"annotations", "cfn_spans"}:
        return False
    if record.keys() >= {"tokens", "frame"} and record.keys() & {"target_tokens", "tags"}:
        return True
    if "text" not in record or record.keys().isdisjoint(["frames", "frame"]) or isinstance(frame, list):
        return False
    keys = frame if isinstance(frame, dict) else {}
    return not (isinstance(keys["target"], dict) if "target" in keys else keys.keys() & {"trigger_location", "span"})


def lacks_text(keys: Container[str], fields: Fields) -> bool:
    """Whether records with these keys have an ID in place of their text."""
    if fields["id"] not in keys or any(key in fields or key in keys for key in ("text", "tokens", "words")):
        return False
    # Without --fields, a "sentence" is another format's key, or a text that the user has yet to name.
    return (fields["frames"] in keys or fields["frame"] in keys) and (bool(fields) or "sentence" not in keys)


class SentenceBuilder:
    """Builds a sentence from each record of one file."""

    def __init__(self, options: ReadOptions, without_text: bool = False, keeps_quotes: bool = False) -> None:
        """With `keeps_quotes`, every annotation gets `quoted`, so that the caller can place its roles."""
        self._options, self._fields, self._keeps_quotes = options, options.fields, keeps_quotes
        self._may_lack_text = options.may_lack_text or (without_text and options.side == SYSTEM)
        self._keys = dict(zip(KEYS, KEYS, strict=True)) | options.fields  # This is faster than `fields`.
        self._last_row: tuple[Record, str, list[Annotation], TargetPlacer | None] | None = None
        self._placers: dict[str, TargetPlacer] = {}  # By text, for the rows that quote a word that occurs twice.
        self._built: list[SpanSentence] = []
        self._has_json_offsets = False

    def see_offsets(self, span: Any) -> None:
        """Note offsets as text without a space, which is how a column of Arrow's JSON type has them."""
        self._has_json_offsets |= type(span) is str and _JSON_OFFSETS.fullmatch(span) is not None

    def build(self, record: Record, source: Source, line: int) -> SpanSentence:
        keys, fields, sentence = self._keys, self._fields, new_sentence(source, line, "")
        if is_tagger_row(record, fields):
            record, sentence.tags = as_record(record, fields, source, line, self._options.may_lack_target)
        sentence.id = id_text(record.get(keys["id"]))
        sentence.document = id_text(record.get(keys["document"])) or source.base_name
        sentence.is_row = self._is_row(record)
        sentence.is_annotated = _truth(record.get(keys["annotated"])) is not False
        sentence.has_reply = keys["response"] in record and bool(fields.flag) and answers.has_reply(record, fields)
        if record.get(keys["text"]) is None and sentence.id and self._may_lack_text:
            sentence.read_on_text = partial(_read_on_text, record, fields, source.name, line)
            spans: TextSpans = SpansWithoutText("", source, line)
        else:
            sentence.text = expect(record[self._key(record, "text")], str, f'"{keys["text"]}"')
            spans = TextSpans(sentence.text, source, line)
        named = self._row_frame(record, spans) if sentence.is_row else self._frames(record)
        frames = [(name, frame, [] if name == NO_FRAME else self._roles(frame, spans.text)) for name, frame in named]
        has_entities = self._options.with_entities and keys["entities"] in record
        entities = self._labels(record[keys["entities"]], keys["entities"]) if has_entities else []
        check_labels(source, line, len(frames) + len(entities) + sum([len(roles) for _, _, roles in frames]))
        annotations = [self._annotation(name, frame, roles, spans, line) for name, frame, roles in frames]
        sentence.annotations = self._placed(record, sentence, annotations)
        sentence.entities = _entities(entities, spans) if entities else []
        self._built.append(sentence)
        return sentence

    def finish(self, source: Source, is_table: bool) -> None:
        """Make the check that needs all the records."""
        check_not_json_text(self._built, source, is_table, self._has_json_offsets)

    def _key(self, holder: Record, key: str) -> str:
        """Return the file's name for a key that must be there."""
        if self._keys[key] not in holder:
            raise Malformed(self._fields.lacking(key, holder))
        return self._keys[key]

    def _name(self, holder: Record) -> str:
        """Return a frame's or a role's name, from the key that --fields gives for "name", or else from "name"."""
        name = holder.get(self._keys["name"])
        if type(name) is str and (name := name.strip()):
            return name
        has_default_key = "name" in holder and self._keys["name"] not in holder
        return name_in(holder, "name" if has_default_key else self._key(holder, "name"))

    def _is_row(self, record: Record) -> bool:
        frame, target = self._keys["frame"], self._keys["target"]
        if "frames" in self._fields:
            return False
        if "frames" not in record:
            return frame in record or target in record or "frame" in self._fields
        if frame not in record or "frame" in self._fields:
            return frame in record
        # In a table that mixes both kinds of record, each has the other's columns, which are empty.
        return target in record and not is_absent(record[frame]) and is_absent(record["frames"])

    def _frames(self, record: Record) -> list[tuple[str, Record]]:
        frames = objects(record[self._key(record, "frames")], self._keys["frames"])
        if "frame" in self._fields:
            return [(name_in(frame, self._key(frame, "frame")), frame) for frame in frames]
        return [(self._name(frame), frame) for frame in frames]

    def _row_frame(self, row: Record, spans: TextSpans) -> list[tuple[str, Record]]:
        name, target = row[self._key(row, "frame")], row.get(self._keys["target"])
        if name in NULL_SPELLINGS and target == name and not spans.has_word(name):
            return []  # The program that saved the table wrote this word in every empty cell.
        if not is_absent(name) and name not in NAN_SPELLINGS:
            return [(name_in(row, self._keys["frame"]), row)]
        has_target = not all(is_absent(spans.restored(each)) for each in (target, row.get(self._keys["lu"])))
        return [(NO_FRAME, row)] if has_target else []

    def _roles(self, frame: Record, text: str) -> _Labels:
        if not (key := self._keys["elements"]):
            return []
        roles = frame.get(key)
        if type(roles) is str and roles.strip():
            roles = embedded(roles, f'"{key}"')
        if not roles:
            check_has_no_roles(frame, text, self._fields)
        elif (type(roles) is not list or type(roles[0]) is list) and is_by_name(roles, text, self._fields):
            pairs = roles.items() if isinstance(roles, dict) else roles
            return [(name_in({"name": name}), span) for name, span in pairs]
        return self._labels(roles, key)

    def _labels(self, value: Any, key: str) -> _Labels:
        name, span = self._keys["name"], self._keys["span"]
        entries = value if type(value) is list else objects(value, key)
        try:  # Nearly always, each is an object that has both keys.
            return [(each[name].strip() or self._name(each), each[span]) for each in entries]
        except (AttributeError, KeyError, TypeError):
            return [(self._name(each), each[self._key(each, "span")]) for each in objects(entries, key)]

    def _annotation(self, name: str, frame: Record, roles: _Labels, spans: TextSpans, line: int) -> Annotation:
        """If its target has no offsets, the result has `quoted` in place of labels, and is still to be placed."""
        keys, unit = self._keys, frame.get(self._keys["lu"])
        lu = unit.strip() if type(unit) is str and unit not in NAN_SPELLINGS else ""
        value = frame.get(keys["target"]) if keys["target"] != keys["lu"] else None  # lu=target leaves no target.
        offsets = spans.offsets(value)
        target: Any = [offsets] if offsets else self._target(frame, spans.restored(value), spans, lu)
        labels: _Labels = []
        quoted: tuple[int, ...] = ()
        for role, span in roles:
            if piece := spans.offsets(span):
                labels.append((role, piece))
            elif span is not None:
                self.see_offsets(span)
                for each in spans.role(spans.restored(span)):
                    quoted += (len(labels),) if isinstance(each, Quote) else ()
                    labels.append((role, each))
        annotation = Annotation(name, target, labels, line)
        annotation.lu, annotation.quoted_labels = lu, quoted
        if keys["finished"] in frame:
            annotation.status = _STATUS_IF_FINISHED[_truth(frame[keys["finished"]])]
        if not offsets and (not target or any(isinstance(each, Quote) for each in target)):
            annotation.target, annotation.labels = [each for each in target if not isinstance(each, Quote)], []
            annotation.quoted = Quoted(target, labels)
        elif quoted or self._keeps_quotes:
            annotation.labels = [(role, nearest(each, target)) for role, each in labels]
            annotation.quoted = Quoted(target, labels, is_certain=True) if self._keeps_quotes else None
        return annotation

    def _target(self, frame: Record, value: Any, spans: TextSpans, lu: str) -> Written:
        may_be_absent = lu or self._options.may_lack_target or isinstance(spans, SpansWithoutText)
        if may_be_absent and is_absent(value) and (self._keys["target"] in frame or not self._fields.get("target")):
            return []
        self.see_offsets(frame[self._key(frame, "target")])
        # A gold places a system's quoted targets later, and warns then.
        return spans.target(None if is_absent(value) else value, warn=self._options.side == ALONE)

    def _placed(self, record: Record, sentence: SpanSentence, annotations: list[Annotation]) -> list[Annotation]:
        """The rows of one text share out the occurrences of a quoted target, as one record's frames do."""
        text, is_single = sentence.text, len(annotations) <= 1
        last, last_text, earlier, placer = self._last_row or ({}, "", [], None)
        if not (is_single and _is_same_text(last_text, text) and (sentence.is_row or last != record)):
            earlier, placer = [], None
        if any(annotation.quoted for annotation in annotations):
            placer = placer or TargetPlacer()
            pieces = annotations[0].quoted.target if sentence.is_row and annotations[0].quoted else ()
            if any(isinstance(piece, Quote) and len(piece.occurrences) > 1 for piece in pieces):
                placer = self._placers.setdefault(_SPACE.sub(" ", text), placer)
            annotations, earlier = placer.place_all([*earlier, *annotations])[len(earlier) :], []
        else:
            earlier += annotations  # Most files have only offsets, so these claim their places only if a quote follows.
        self._last_row = (record, text, earlier, placer) if is_single else None
        return annotations


def _truth(value: Any) -> bool | None:
    """Read true or false, also as a table spells them. Any other value is the user's own, and says nothing."""
    return None if value is None else _TRUTHS.get(str(value).strip().lower())


def _is_same_text(one: str, other: str) -> bool:
    """A tab or a no-break space in place of a space moves no offset."""
    return one == other or (len(one) == len(other) and _SPACE.sub(" ", one) == _SPACE.sub(" ", other))


def _entities(labels: _Labels, spans: TextSpans) -> list[tuple[str, Span]]:
    """Quoted entities of one type take one occurrence after another."""
    written: _Labels = [
        (name, [offsets] if (offsets := spans.offsets(span)) else spans.entity(spans.restored(span)))
        for name, span in labels
    ]
    if not any(type(piece) is Quote for _, span in written for piece in span):
        return written
    placers: dict[str, TargetPlacer] = defaultdict(TargetPlacer)
    unplaced = (Annotation(name, [], [], 0, quoted=Quoted(span, [])) for name, span in written)
    return [(each.frame, placers[each.frame].place_all([each])[0].target) for each in unplaced]


def _read_on_text(record: Record, fields: Fields, file: str, line: int, text: str, notices: Notices) -> SpanSentence:
    builder = SentenceBuilder(ReadOptions(fields=fields, may_lack_target=True))
    return sentence_from({**record, fields["text"]: text}, Source(file, notices), line, builder.build)


def _read(source: Source, options: ReadOptions, without_text: bool = False) -> Iterator[SpanSentence]:
    builder = SentenceBuilder(options, without_text)
    yield from sentences(values(source), source, builder.build)
    builder.finish(source, is_table=source.storage != TEXT)


_MARKS = ("text", "frames", "frame", "target", "elements")
WITH_TEXT = Format("jsonl", lambda preview: _recognises(preview.record), _read, marks=_MARKS)
_read_by_id = partial(_read, without_text=True)
_BY_ID = Format("jsonl", lambda preview: lacks_text(preview.record, preview.fields), _read_by_id, without_text=True)
LAYOUTS = (*answers.LAYOUTS, WITH_TEXT, _BY_ID)
