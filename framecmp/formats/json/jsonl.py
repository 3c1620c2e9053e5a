"""The project's own format: one sentence a line, with spans as offsets or as quoted text."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from contextlib import suppress
from functools import partial
from typing import Any, cast

from framecmp.files.json_orient import USE_RECORDS
from framecmp.files.json_stream import (
    NAN_SPELLINGS,
    NULL_SPELLINGS,
    Malformed,
    embedded,
    expect,
    field,
    is_absent,
    name_in,
)
from framecmp.files.source import Source
from framecmp.formats.fields import KEYS, TAGGER_KEYS, Fields
from framecmp.formats.format import FilePreview, Format, ReadOptions
from framecmp.formats.json import answers
from framecmp.formats.json.object_lists import is_object_of_lists, objects
from framecmp.formats.json.sentences import Record, first_frame, id_text, sentence_from, sentences
from framecmp.formats.json.text_spans import SpansWithoutText, TextSpans, Written
from framecmp.formats.quoted_text import TargetPlacer, nearest
from framecmp.formats.tokens import check_labels
from framecmp.model import BY_ID, NO_FRAME, Annotation, Quote, Quoted, Range, Span, SpanSentence, Traits
from framecmp.notices import Notices, quote

_NAME_FOR_ROLES = re.compile(r"(^|[_ ])(roles?|args|arguments?|fes?|(frame)?elements?)($|\.)", re.IGNORECASE)
_TOKEN_KEYS = ("tokens", "words")
_NOT_ROLES = ("frame", "target", "lu")
_BIO_ROLE = re.compile(r"""(^|[\s'"])B-[A-Z][a-z]""")
_BIO_TAGS = re.compile(r"""[\s'"\[]*(?:(?:O|[BIS]-[\w-]+)(?:[\s'",\]]+|$))+""")
_TAGGED = re.compile(r"<([A-Z][a-z]\w*)>([^<]+)</\1>")

_Roles = list[tuple[str, Any]]  # Each role's name, and its span as the record has it.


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
    if fields["id"] not in keys or any(key in fields or key in keys for key in ("text", *_TOKEN_KEYS)):
        return False
    # Without --fields, a "sentence" is another format's key, or a text that the user has yet to name.
    return (fields["frames"] in keys or fields["frame"] in keys) and (bool(fields) or "sentence" not in keys)


class Records:
    """Builds a sentence from each record of one file."""

    def __init__(self, fields: Fields, options: ReadOptions | None = None, without_text: bool = False) -> None:
        self._fields = fields
        self._options = options or ReadOptions(may_lack_text=True)
        self._is_by_id = without_text or self._options.paired_by == BY_ID or options is None
        self._own = {key: fields[key] for key in KEYS}  # Faster to look up.
        self._names_tagger_keys = any(key in fields for key in TAGGER_KEYS)
        self._last_row: tuple[Record, list[Annotation], TargetPlacer | None] | None = None

    def build(self, record: Record, source: Source, line: int) -> SpanSentence:
        keys = self._own
        if "tokens" in record or self._names_tagger_keys:
            from framecmp.formats.json.tagger_rows import as_record, is_tagger_row  # Late, to save start-up time.

            if is_tagger_row(record, self._fields):
                record = as_record(record, self._fields, source, line, self._options.may_lack_target)
        sentence = SpanSentence(
            file=source.name,
            line=line,
            id=id_text(record.get(keys["id"])),
            document=id_text(record.get(keys["document"])) or source.base_name,
            text="",
        )
        if record.get(keys["text"]) is None and sentence.id and self._is_by_id and self._options.may_lack_text:
            sentence.read_on_text = partial(_read_on_text, record, self._fields, source.name, line)
            spans: TextSpans = SpansWithoutText("", source, line)
        else:
            sentence.text = self._text(record)
            spans = TextSpans(sentence.text, source, line)
        may_lack_target = self._options.may_lack_target or bool(sentence.read_on_text)
        frames = [(name, frame, self._roles(name, frame, sentence.text)) for name, frame in self._frames(record, spans)]
        entities = objects(record[keys["entities"]], keys["entities"]) if keys["entities"] in record else []
        check_labels(source, line, len(frames) + len(entities) + sum([len(roles) for _, _, roles in frames]))
        annotations = [self._annotation(*frame, line, spans, may_lack_target) for frame in frames]
        sentence.annotations = self._placed(record, annotations)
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
        return field(record, key, str)

    def _annotation(
        self, name: str, frame: Record, roles: _Roles, line: int, spans: TextSpans, may_lack_target: bool
    ) -> Annotation:
        """If its target has no offsets, the result has only `quoted`, and is still to be placed."""
        unit = frame.get(self._own["lu"])
        annotation = Annotation(
            name, [], [], line, lu=unit.strip() if isinstance(unit, str) and unit not in NAN_SPELLINGS else ""
        )
        target = self._target(frame, spans, may_lack_target or bool(annotation.lu))
        labels: list[tuple[str, Quote | Range]] = []
        for role, span in roles:
            if offsets := spans.offsets(span):
                labels.append((role, offsets))
            elif span is not None:
                labels += [(role, piece) for piece in spans.role(spans.restored(span))]
        annotation.target = [piece for piece in target if not isinstance(piece, Quote)]
        if target and len(annotation.target) == len(target):
            annotation.labels = [(role, nearest(piece, annotation.target)) for role, piece in labels]
            annotation.quoted = Quoted(target, labels, is_certain=True) if self._options.keeps_quotes else None
        else:
            annotation.quoted = Quoted(target, labels)
        return annotation

    def _target(self, frame: Record, spans: TextSpans, may_be_absent: bool) -> Written:
        key = self._own["target"]
        # With lu=target, the file's "target" holds lexical units.
        value = frame.get(key) if key != self._own["lu"] else None
        if offsets := spans.offsets(value):
            return [offsets]
        value = spans.restored(value)
        is_misnamed = key not in frame and bool(self._fields.get("target"))
        if may_be_absent and is_absent(value) and not is_misnamed:
            return []
        self._key(frame, "target")
        return spans.target(None if is_absent(value) else value, self._options.warns_of_targets)

    def _key(self, holder: Record, key: str) -> str:
        """The file's name for a key that must be there."""
        if self._own[key] not in holder:
            raise Malformed(self._fields.lacking(key, holder))
        return self._own[key]

    def _is_row(self, record: Record) -> bool:
        fields = self._fields
        if "frames" in fields:
            return False
        if "frames" in record:
            # In a table that mixes both kinds of record, each has the other's columns, which are empty.
            has_frame = not is_absent(record.get(fields["frame"])) and is_absent(record["frames"])
            return fields["frame"] in record and ("frame" in fields or (has_frame and fields["target"] in record))
        return fields["frame"] in record or "frame" in fields or fields["target"] in record

    def _frames(self, record: Record, spans: TextSpans) -> list[tuple[str, Record]]:
        if not self._is_row(record):
            key = self._key(record, "frames")
            frames = objects(record[key], key)
            if "frame" in self._fields:
                return [(name_in(frame, self._key(frame, "frame")), frame) for frame in frames]
            return [(self._name(frame), frame) for frame in frames]
        key = self._key(record, "frame")
        name = record[key]
        if name in NULL_SPELLINGS and record.get(self._own["target"]) == name and not spans.has_word(name):
            return []  # The program that saved the table wrote this word in every empty cell.
        if not is_absent(name) and name not in NAN_SPELLINGS:
            return [(name_in(record, key), record)]
        has_target = not all(is_absent(spans.restored(record.get(self._own[each]))) for each in ("target", "lu"))
        return [(NO_FRAME, record)] if has_target else []

    def _name(self, holder: Record) -> str:
        """A new key for "name" may be meant for the frames, for their roles, or for both."""
        name = holder.get(self._own["name"])
        if type(name) is str and (name := name.strip()):
            return name
        is_own = "name" in holder and self._own["name"] not in holder
        return name_in(holder, "name" if is_own else self._key(holder, "name"))

    def _placed(self, record: Record, annotations: list[Annotation]) -> list[Annotation]:
        """Neighbouring rows of one text share out the occurrences of a quoted target, as one record's frames do."""
        earlier: list[Annotation] = []
        placer = None
        if self._last_row and len(annotations) <= 1:
            last, text = self._last_row[0], self._own["text"]
            if last.get(text) == record.get(text) and (self._is_row(record) or last != record):
                _, earlier, placer = self._last_row
        if any(annotation.quoted for annotation in annotations):
            placer = placer or TargetPlacer()
            annotations = placer.place_all([*earlier, *annotations])[len(earlier) :]
            earlier = []
        else:
            # Most files have only offsets, so these claim their places only when a quoted target follows.
            earlier += annotations
        self._last_row = (record, earlier, placer) if len(annotations) <= 1 else None
        return annotations

    def _roles(self, name: str, frame: Record, text: str) -> _Roles:
        key = self._own["elements"]
        if not key or name == NO_FRAME:
            return []
        roles = frame.get(key)
        if isinstance(roles, str) and roles.strip():
            roles = embedded(roles, f'"{key}"')
        if not roles:
            self._check_has_no_roles(frame, text)
        if isinstance(roles, dict):
            if not is_object_of_lists(roles, ("name", self._own["name"]), self._own["span"], text):
                return self._by_name(roles.items())
            if any(isinstance(roles.get(each), str) for each in ("name", self._own["name"])):
                raise self._one_role()
        elif isinstance(roles, list) and roles and type(roles[0]) is list and all(map(_is_pair, roles)):
            return self._by_name(roles)  # Arrow gives a map as a list of pairs.
        return [self._labelled(role) for role in objects(roles, key)]

    def _by_name(self, pairs: Iterable[Any]) -> _Roles:
        roles = [(expect(name, str, "a role's name").strip(), span) for name, span in pairs]
        if not all(name for name, _ in roles):
            raise Malformed(f'a role in "{self._own["elements"]}" has no name; give it')
        return roles

    def _one_role(self) -> Malformed:
        return Malformed(
            f'this seems to be one role; give a frame all its roles together, as "{self._own["elements"]}"'
        )

    def _labelled(self, holder: Record) -> tuple[str, Any]:
        key = self._own["span"]
        return self._name(holder), holder[key if key in holder else self._key(holder, "span")]

    def _check_has_no_roles(self, frame: Record, text: str) -> None:
        """Roles under a key that is not read would score as missed."""
        own = self._own
        if own["elements"] in frame:
            # json_normalize moves roles to columns of their own, and leaves this one for the rows that had none.
            for key in frame:
                if str(key).startswith(own["elements"] + ".") and not is_absent(frame[key]):
                    raise Malformed(f'{quote(key)} seems to hold a role; keep all roles in "{own["elements"]}"')
            return
        if own["span"] != own["target"] and own["span"] in frame and (own["name"] != "name" or "role" in frame):
            raise self._one_role()
        known = {own[key] for key in KEYS if key not in ("response", "tags")}
        for key, value in frame.items():
            if key not in known and _looks_like_tags(value):
                raise Malformed(
                    f"{quote(str(key))} seems to hold roles as BIO tags, which need the keys "
                    f'"tokens", "target_tokens" and "tags"; {self._fields.advice("tags")}'
                )
            if key not in known and _looks_like_roles(str(key), value, text):
                problem = f"{quote(str(key))} seems to hold roles, but {self._fields.lacking('elements', frame)}"
                raise Malformed(problem + (", or say with elements= that there are none" if self._fields.flag else ""))


def _is_pair(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2


def _read_on_text(record: Record, fields: Fields, file: str, line: int, text: str, notices: Notices) -> SpanSentence:
    records = Records(fields, ReadOptions(may_lack_target=True))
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


def _looks_like_tags(value: Any) -> bool:
    if isinstance(value, list):
        return any(isinstance(tag, str) and _BIO_ROLE.match(tag) for tag in value)
    return isinstance(value, str) and _BIO_TAGS.fullmatch(value) is not None and _BIO_ROLE.search(value) is not None


def _looks_like_roles(key: str, value: Any, text: str) -> bool:
    def is_span(part: Any) -> bool:
        if isinstance(part, list):
            return (len(part) == 2 and all(isinstance(end, int) for end in part)) or any(
                isinstance(piece, list) or (isinstance(piece, str) and piece in text) for piece in part
            )
        return isinstance(part, str) and not is_absent(part) and part in text

    if is_absent(value):
        return False
    if _NAME_FOR_ROLES.search(key) or (key[:1].isupper() and not key.isupper() and is_span(value) and value != text):
        return True
    if isinstance(value, str) and value != text:
        if any(found[2] in text for found in _TAGGED.finditer(value)):
            return True
        with suppress(Malformed):
            value = embedded(value, key) if value.lstrip().startswith(("{", "[", "```")) else value
    holders = [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, dict)]
    parts = [(str(name), part) for holder in holders for name, part in holder.items() if name not in _NOT_ROLES]
    return any({"start", "end"} <= holder.keys() for holder in holders) or any(
        is_span(part) or (_NAME_FOR_ROLES.search(name) and not is_absent(part)) for name, part in parts
    )


def _layout(recognises: Callable[[FilePreview], bool], without_text: bool) -> Format:
    return Format(
        "jsonl",
        recognises,
        lambda source, options: sentences(source, Records(options.fields, options, without_text).build),
        Traits(without_text=without_text),
        marks=("text", "frames", "frame", "target", "elements"),
    )


FORMAT = _layout(lambda preview: _recognises(preview.record), without_text=False)
LAYOUTS = (
    *answers.LAYOUTS,
    FORMAT,
    _layout(lambda preview: lacks_text(preview.record, preview.fields), without_text=True),
)
