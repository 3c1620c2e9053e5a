"""TAC KBP's files from 2015 on, which hold their mentions and need no queries."""

from __future__ import annotations

import re
from collections.abc import Iterable

from framecmp.files.source import Source
from framecmp.files.tables import split_tabs
from framecmp.notices import quote
from framecmp.tasks.common import number
from framecmp.tasks.linking.mentions import Answer, Candidate, Span, check_offsets, score_of

_PLACE = re.compile(r"(.+): ?([0-9]+) ?[-–] ?([0-9]+)")
_COLUMNS = "run, mention ID, text, docid:start-end, KB ID, type, mention kind and score"


def recognises(source: Source) -> bool:
    fields = split_tabs(next((text for _, text in source.lines()), ""))
    if len(fields) < 5 or not _PLACE.fullmatch(fields[3].strip()):
        return False
    # In neleval's format the entity ID may also look like docid:start-end, but then a score follows it.
    return not is_mention_line(fields) or (bool(fields[4].strip()) and number(fields[4]) is None)


def read(source: Source) -> Iterable[Answer]:
    """As in neleval, several lines on one span are candidates, and the type includes the mention kind: PER/NAM."""
    answers: dict[Span, Answer] = {}
    for line, text in source.lines():
        fields = [field.strip() for field in split_tabs(text)]
        place = _PLACE.fullmatch(fields[3]) if len(fields) > 6 else None
        if place is None or not fields[4]:
            raise source.error(line, f"expected {_COLUMNS}, separated by tabs, found {quote(text)}")
        start, end = source.integer(place[2], line, "the start"), source.integer(place[3], line, "the end")
        check_offsets(start, end, source, line)
        entity, entity_type, kind, score, *_ = *fields[4:], ""
        span = place[1], start, end
        candidates = answers.setdefault(span, Answer(span, [], line)).candidates
        if candidates:
            source.count(line, "further lines on one span, of which the top score stands")
        candidates.append(Candidate(entity, score_of(score, source, line), f"{entity_type}/{kind}"))
    return answers.values()
