"""The project's own format: one sentence a line, with spans as offsets or as quoted text."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import partial
from typing import Any, cast

from framecmp.files.records import NAN_SPELLINGS, NULL_SPELLINGS, USE_RECORDS, Malformed, embedded, expect, is_absent
from framecmp.files.source import TEXT, Source
from framecmp.formats.format import ALONE, KEYS, SYSTEM, TAGGER_KEYS, Fields, Format, ReadOptions, check_labels
from framecmp.formats.json import answers
from framecmp.formats.json.jsonl_checks import JsonTextCheck, check_has_no_roles, one_role_error
from framecmp.formats.json.sentences import Record, first_frame, id_text, name_in, objects, sentence_from, sentences
from framecmp.formats.json.tagger_rows import as_record, is_tagger_row
from framecmp.formats.quoted_text import SpansWithoutText, TargetPlacer, TextSpans, Written, nearest
from framecmp.model import NO_FRAME, UNFINISHED, Annotation, Quote, Quoted, Range, Span, SpanSentence
from framecmp.notices import Notices

_NAMING_KEYS = ("name", "names", "role", "roles", "label", "labels", "fe", "fe_name", "type")
_FINISHED = "MANUAL"  # FrameNet's status for it.
_TRUTHS = dict.fromkeys(["true", "yes", "1", "1.0"], True) | dict.fromkeys(["false", "no", "0", "0.0"], False)

_Roles = list[tuple[str, Any]]  # Each role's name, and its span as the record has it.
_SPACE = re.compile(r"\s")


def _recognises(record: Record) -> bool:
    if record.keys() & {"annotations", "cfn_spans"}:
        return False
    if record.keys() >= {"tokens", "frame"} and not record.keys().isdisjoint(["target_tokens", "tags"]):
        return True
    if "text" not in record or record.keys().isdisjoint(["frames", "frame"]):
        return False
    frame = first_frame(record)
    if isinstance(frame, dict):
        of_another = isinstance(frame["target"], dict) if "target" in frame else {"trigger_location", "span"} & {*frame}
        return not of_another
    return not isinstance(frame, list)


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
        self._fields = fields = options.fields
        self._options = options
        self._may_lack_text = options.may_lack_text or (without_text and options.side == SYSTEM)
        self._keeps_quotes = keeps_quotes
        self.json_text = JsonTextCheck()
        self._file_key = {key: fields[key] for key in KEYS}  # The file's name for each key, faster than `fields`.
        self._names_tagger_keys = any(key in fields for key in TAGGER_KEYS)
        self._last_row: tuple[Record, list[Annotation], TargetPlacer | None] | None = None
        self._placers: dict[str, TargetPlacer] = {}  # By text, for the rows that quote a word that occurs twice.

    def build(self, record: Record, source: Source, line: int) -> SpanSentence:
        keys = self._file_key
        tags: list[tuple[int, int, str]] = []
        if ("tokens" in record or self._names_tagger_keys) and is_tagger_row(record, self._fields):
            record, tags = as_record(record, self._fields, source, line, self._options.may_lack_target)
        sentence = SpanSentence(
            file=source.name,
            line=line,
            id=id_text(record.get(keys["id"])),
            document=id_text(record.get(keys["document"])) or source.base_name,
            text="",
            tags=tags,
            is_row=self._is_row(record),
            is_annotated=_truth(record.get(keys["annotated"])) is not False,
            has_reply=bool(self._fields.flag) and answers.has_reply(record, self._fields),
        )
        if record.get(keys["text"]) is None and sentence.id and self._may_lack_text:
            sentence.read_on_text = partial(_read_on_text, record, self._fields, source.name, line)
            spans: TextSpans = SpansWithoutText("", source, line)
        else:
            sentence.text = self._text(record)
            spans = TextSpans(sentence.text, source, line)
        may_lack_target = self._options.may_lack_target or bool(sentence.read_on_text)
        frames = [
            (name, frame, self._roles(name, frame, sentence.text))
            for name, frame in self._frames(record, sentence.is_row, spans)
        ]
        has_entities = self._options.with_entities and keys["entities"] in record
        entities = objects(record[keys["entities"]], keys["entities"]) if has_entities else []
        check_labels(source, line, len(frames) + len(entities) + sum([len(roles) for _, _, roles in frames]))
        annotations = [self._annotation(*frame, line, spans, may_lack_target) for frame in frames]
        sentence.annotations = self._placed(record, sentence.text, annotations)
        if entities:
            sentence.entities = _placed_entities(
                (name, [offsets] if (offsets := spans.offsets(span)) else spans.entity(spans.restored(span)))
                for name, span in map(self._labelled, entities)
            )
        return sentence

    def _text(self, record: Record) -> str:
        key = self._key(record, "text")
        if isinstance(record[key], list | dict):
            raise Malformed(
                f'expected a string for "{key}", found several values; write one record a line, or {USE_RECORDS}'
            )
        return expect(record[key], str, f'"{key}"')

    def _annotation(
        self, name: str, frame: Record, roles: _Roles, line: int, spans: TextSpans, may_lack_target: bool
    ) -> Annotation:
        """If its target has no offsets, the result has only `quoted`, and is still to be placed."""
        unit = frame.get(self._file_key["lu"])
        annotation = Annotation(
            name, [], [], line, lu=unit.strip() if isinstance(unit, str) and unit not in NAN_SPELLINGS else ""
        )
        if (key := self._file_key["finished"]) in frame and (finished := _truth(frame[key])) is not None:
            annotation.status = _FINISHED if finished else UNFINISHED
        self.json_text.see_names(name, roles, line)
        target = self._target(frame, spans, line, may_lack_target or bool(annotation.lu))
        labels: list[tuple[str, Quote | Range]] = []
        for role, span in roles:
            if offsets := spans.offsets(span):
                labels.append((role, offsets))
            elif span is not None:
                self.json_text.see("role's span", span, spans.text, line)
                for piece in spans.role(spans.restored(span)):
                    annotation.quoted_labels += (len(labels),) if isinstance(piece, Quote) else ()
                    labels.append((role, piece))
        annotation.target = [piece for piece in target if not isinstance(piece, Quote)]
        if target and len(annotation.target) == len(target):
            annotation.labels = [
                (role, nearest(piece, annotation.target) if isinstance(piece, Quote) else piece)
                for role, piece in labels
            ]
            annotation.quoted = Quoted(target, labels, is_certain=True) if self._keeps_quotes else None
        else:
            annotation.quoted = Quoted(target, labels)
        return annotation

    def _target(self, frame: Record, spans: TextSpans, line: int, may_be_absent: bool) -> Written:
        key = self._file_key["target"]
        # With lu=target, the file's "target" holds lexical units.
        value = frame.get(key) if key != self._file_key["lu"] else None
        if offsets := spans.offsets(value):
            return [offsets]
        self.json_text.see("target", value, spans.text, line)
        value = spans.restored(value)
        is_misnamed = key not in frame and bool(self._fields.get("target"))
        if may_be_absent and is_absent(value) and not is_misnamed:
            return []
        self._key(frame, "target")
        # A gold places a system's quoted targets later, and warns then.
        return spans.target(None if is_absent(value) else value, warn=self._options.side == ALONE)

    def _key(self, holder: Record, key: str) -> str:
        """The file's name for a key that must be there."""
        if self._file_key[key] not in holder:
            raise Malformed(self._fields.lacking(key, holder))
        return self._file_key[key]

    def _is_row(self, record: Record) -> bool:
        fields = self._fields
        if "frames" in fields:
            return False
        if "frames" in record:
            # In a table that mixes both kinds of record, each has the other's columns, which are empty.
            has_frame = not is_absent(record.get(fields["frame"])) and is_absent(record["frames"])
            return fields["frame"] in record and ("frame" in fields or (has_frame and fields["target"] in record))
        return fields["frame"] in record or "frame" in fields or fields["target"] in record

    def _frames(self, record: Record, is_row: bool, spans: TextSpans) -> list[tuple[str, Record]]:
        if not is_row:
            key = self._key(record, "frames")
            frames = objects(record[key], key)
            if "frame" in self._fields:
                return [(name_in(frame, self._key(frame, "frame")), frame) for frame in frames]
            return [(self._name(frame), frame) for frame in frames]
        key = self._key(record, "frame")
        name = record[key]
        if name in NULL_SPELLINGS and record.get(self._file_key["target"]) == name and not spans.has_word(name):
            return []  # The program that saved the table wrote this word in every empty cell.
        if not is_absent(name) and name not in NAN_SPELLINGS:
            return [(name_in(record, key), record)]
        has_target = not all(is_absent(spans.restored(record.get(self._file_key[each]))) for each in ("target", "lu"))
        return [(NO_FRAME, record)] if has_target else []

    def _name(self, holder: Record) -> str:
        """Return a frame's or a role's name, from the key that --fields gives for "name", or else from "name"."""
        name = holder.get(self._file_key["name"])
        if type(name) is str and (name := name.strip()):
            return name
        has_default_key = "name" in holder and self._file_key["name"] not in holder
        return name_in(holder, "name" if has_default_key else self._key(holder, "name"))

    def _placed(self, record: Record, text: str, annotations: list[Annotation]) -> list[Annotation]:
        """The rows of one text share out the occurrences of a quoted target, as one record's frames do."""
        earlier: list[Annotation] = []
        placer = None
        if self._last_row and len(annotations) <= 1:
            last, key = self._last_row[0], self._file_key["text"]
            if _is_same_text(last.get(key), record.get(key)) and (self._is_row(record) or last != record):
                _, earlier, placer = self._last_row
        if any(annotation.quoted for annotation in annotations):
            placer = placer or TargetPlacer()
            if self._is_row(record) and _has_repeated_word(annotations[0]):
                placer = self._placers.setdefault(_SPACE.sub(" ", text), placer)
            annotations = placer.place_all([*earlier, *annotations])[len(earlier) :]
            earlier = []
        else:
            # Most files have only offsets, so these claim their places only when a quoted target follows.
            earlier += annotations
        self._last_row = (record, earlier, placer) if len(annotations) <= 1 else None
        return annotations

    def _roles(self, name: str, frame: Record, text: str) -> _Roles:
        key = self._file_key["elements"]
        if not key or name == NO_FRAME:
            return []
        roles = frame.get(key)
        if isinstance(roles, str) and roles.strip():
            roles = embedded(roles, f'"{key}"')
        if not roles:
            check_has_no_roles(frame, text, self._fields)
        if isinstance(roles, dict):
            if not _is_object_of_lists(roles, ("name", self._file_key["name"]), self._file_key["span"], text):
                return self._by_name(roles.items())
            if any(isinstance(roles.get(each), str) for each in ("name", self._file_key["name"])):
                raise one_role_error(self._fields)
        elif isinstance(roles, list) and roles and type(roles[0]) is list and all(map(_is_pair, roles)):
            return self._by_name(roles)  # Arrow gives a map as a list of pairs.
        return [self._labelled(role) for role in objects(roles, key)]

    def _by_name(self, pairs: Iterable[Any]) -> _Roles:
        roles = [(expect(name, str, "a role's name").strip(), span) for name, span in pairs]
        if not all(name for name, _ in roles):
            raise Malformed(f'a role in "{self._file_key["elements"]}" has no name; give it')
        return roles

    def _labelled(self, holder: Record) -> tuple[str, Any]:
        key = self._file_key["span"]
        return self._name(holder), holder[key if key in holder else self._key(holder, "span")]


def _truth(value: Any) -> bool | None:
    """Read true or false, also as a table spells them. Any other value is the user's own, and says nothing."""
    return None if value is None else _TRUTHS.get(str(value).strip().lower())


def _has_repeated_word(annotation: Annotation) -> bool:
    pieces = annotation.quoted.target if annotation.quoted else ()
    return any(isinstance(piece, Quote) and len(piece.occurrences) > 1 for piece in pieces)


def _is_same_text(one: object, other: object) -> bool:
    """A tab or a no-break space in place of a space moves no offset."""
    if isinstance(one, str) and isinstance(other, str) and len(one) == len(other) and one != other:
        return _SPACE.sub(" ", one) == _SPACE.sub(" ", other)
    return one == other


def _is_object_of_lists(roles: Record, name_keys: Container[str], span_key: str, text: str) -> bool:
    """Tell {"name": ["Theme"], "span": ["Ships"]} from an object whose keys are roles."""
    if span_key in roles and any(key in name_keys for key in roles):
        return True
    # Under other keys, the names give it away: they are a list of words that the sentence lacks.
    return len(roles) > 1 and any(
        isinstance(names := roles.get(key), list)
        and names
        and all(isinstance(name, str) and name[:1].isupper() and name not in text for name in names)
        and all(isinstance(column, list) and len(column) == len(names) for column in roles.values())
        for key in roles.keys() & _NAMING_KEYS
    )


def _is_pair(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2


def _read_on_text(record: Record, fields: Fields, file: str, line: int, text: str, notices: Notices) -> SpanSentence:
    records = SentenceBuilder(ReadOptions(fields=fields, may_lack_target=True))
    return sentence_from({**record, fields["text"]: text}, Source(file, notices), line, records.build)


def _placed_entities(entities: Iterable[tuple[str, Written]]) -> list[tuple[str, Span]]:
    """Quoted entities of one type take one occurrence after another."""
    entities = list(entities)
    if not any(type(piece) is Quote for _, span in entities for piece in span):
        return cast("list[tuple[str, Span]]", entities)
    placers: dict[str, TargetPlacer] = defaultdict(TargetPlacer)
    return [
        (name, placers[name].place_all([Annotation(name, [], [], 0, quoted=Quoted(span, []))])[0].target)
        for name, span in entities
    ]


def _read(source: Source, options: ReadOptions, without_text: bool = False) -> Iterator[SpanSentence]:
    records = SentenceBuilder(options, without_text)
    yield from sentences(source, records.build)
    records.json_text.finish(source, is_table=source.storage != TEXT)


_KEYS = ("text", "frames", "frame", "target", "elements")
_read_by_id = partial(_read, without_text=True)
LAYOUTS = (
    *answers.LAYOUTS,
    Format("jsonl", lambda preview: _recognises(preview.record), _read, marks=_KEYS),
    Format("jsonl", lambda preview: lacks_text(preview.record, preview.fields), _read_by_id, without_text=True),
)
