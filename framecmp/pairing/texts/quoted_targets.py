"""Place a system's quoted targets again, now that the gold's targets are known."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeGuard

from framecmp.formats.quoted_text import GoldTarget, TargetPlacer, lemma_of, on_target
from framecmp.graph.sentence import AnySentence
from framecmp.model import Annotation, SpanSentence, piece_start, piece_text
from framecmp.pairing.texts.alignment import comparable


def has_quoted_targets(sentence: AnySentence | None) -> TypeGuard[SpanSentence]:
    return isinstance(sentence, SpanSentence) and sentence.has_quoted_targets


def with_targets_placed(system: AnySentence, gold: AnySentence, target_was_given: bool = False) -> AnySentence:
    """Return the system's sentence with its quoted targets placed. It must be on the gold's text."""
    if not has_quoted_targets(system):
        return system
    return place_targets_together([on_target_of_row(system, gold, target_was_given)], [gold])[0]


def on_target_of_row(system: AnySentence, gold: AnySentence, target_was_given: bool = False) -> AnySentence:
    """If the gold record has one frame, give its target to a system row that quotes it.

    If `target_was_given`, also give it to each frame that has no target.
    """
    if not has_quoted_targets(system) or len(targets := _gold_targets([gold])) != 1:
        return system
    placer, is_row = TargetPlacer(targets, comparable), len(system.annotations) == 1
    annotations = [
        on_target(each, list(targets[0].span), is_certain=True)
        if each.quoted and ((is_row and placer.has_gold_target(each)) if each.quoted.target else target_was_given)
        else each
        for each in system.annotations
    ]
    return replace(system, annotations=annotations)


def place_targets_together(records: Sequence[AnySentence], copies: Sequence[AnySentence]) -> list[AnySentence]:
    """Let the records share out the occurrences in their text, starting with the targets of the gold's copies.

    All must be on one spelling of the text.
    """
    if not any(map(has_quoted_targets, records)):
        return list(records)
    spans = [record for record in records if isinstance(record, SpanSentence)]
    written = [each for record in spans for each in record.annotations]
    targets = _gold_targets(copies, in_file_order=_follows_the_golds_units(written, copies))
    annotations = iter(TargetPlacer(targets, comparable).place_all(written))
    return [replace(record, annotations=list(islice(annotations, len(record.annotations)))) for record in spans]


def _follows_the_golds_units(annotations: Sequence[Annotation], copies: Sequence[AnySentence]) -> bool:
    """Whether the frames have only lexical units, and name them in the order of the gold's file and not of the text."""
    if not all(each.quoted and not each.quoted.target for each in annotations):
        return False
    in_file, in_text = ([lemma_of(each.lu) for each in _gold_targets(copies, order)] for order in (True, False))
    return [lemma_of(each.lu) for each in annotations] == in_file != in_text


def _gold_targets(copies: Sequence[AnySentence], in_file_order: bool = False) -> list[GoldTarget]:
    """Return one target for each frame: copy after copy, and within a copy in the order of the sentence."""
    targets = []
    for gold in copies:
        if not isinstance(gold, SpanSentence):
            continue
        annotations = [each for each in gold.annotations if each.target]
        # A gold that quotes its targets was placed in the order of its file. A system that equals it must be too.
        if not (in_file_order or gold.has_quoted_targets):
            annotations.sort(key=lambda each: min(map(piece_start, each.target)))
        for each in annotations:
            pieces = sorted(each.target, key=piece_start)
            words = " ".join(piece_text(gold.text, piece) for piece in pieces)
            targets.append(GoldTarget(tuple(each.target), words, each.lu))
    return targets
