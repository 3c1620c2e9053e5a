"""Decide whether two records are of one sentence, and move the offsets of one onto the text of the other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.texts.alignment import align, align_loosely, align_tokens, carried, comparable


def are_numbered(gold: AnySentence, system: AnySentence) -> bool:
    """Whether both come from open-sesame's files, which number their sentences."""
    return gold.traits.lossy_forms and system.traits.lossy_forms


def aligned_to(gold: AnySentence, system: AnySentence, notices: Notices | None) -> AnySentence | None:
    """The system's sentence with its offsets carried onto the gold's text, or None if it is another sentence.

    If `notices` is given, two open-sesame sentences with one number may differ in a few words, with a warning.
    """
    text = gold.text
    if system.text == text:
        return system
    if not isinstance(system, SpanSentence):
        return system if comparable(system.text) == comparable(text) else None
    by_token = align_tokens(system.text, text) if are_numbered(gold, system) else None
    if by_token and not by_token[1]:
        return carried(system, by_token[0], text)
    lossy = system.traits.lossy_forms, gold.traits.lossy_forms
    if alignment := align(system.text, text, *lossy) or align_loosely(system.text, text):
        return carried(system, alignment, text)
    if by_token and notices and gold.id == system.id and 2 * by_token[1] < len(text.split()):
        notices.count("sentences paired by number although some words differ", system.place)
        return carried(system, by_token[0], text)
    return None


def join_records(records: Sequence[AnySentence], onto: AnySentence) -> AnySentence:
    """Join span records into one sentence, on the text of `onto`. Each must align to that text."""
    aligned = cast("list[SpanSentence]", [aligned_to(onto, record, None) for record in records])
    if len(aligned) == 1:
        return aligned[0]
    return replace(
        aligned[0],
        annotations=[each for record in aligned for each in record.annotations],
        entities=[each for record in aligned for each in record.entities],
        has_reply=any(record.has_reply for record in aligned),
        misfit=next((record.misfit for record in aligned if record.misfit), None),
    )
