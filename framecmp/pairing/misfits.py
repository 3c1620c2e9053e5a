"""A sentence with rows that do not fit its text is a mismatch, since the parser saw other words.

This happens with frame-elements files, whose rows and sentences are in separate files.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.notices import plural
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches
from framecmp.pairing.pair import Pair, Skipped

_REASON = "rows do not fit the text"


def resolve_misfits(pairs: Iterable[Pair | Skipped], mismatches: Mismatches) -> Iterator[Pair | Skipped]:
    """Apply --on-mismatch to each pair with such a sentence. Without that flag, count them all and raise an error."""
    first, count = None, 0
    for pair in pairs:
        if not (isinstance(pair, Pair) and (found := _misfit(pair.system) or _misfit(pair.gold))):
            yield pair
        elif not mismatches.on_mismatch:
            first, count = first or found, count + 1
        elif mismatches.on_mismatch == "skip":
            mismatches.notices.count(f"sentences skipped because their {_REASON}", f"{found.file}:{found.line}")
            yield Skipped(_REASON, pair.gold_records)
        else:
            mismatches.notices.count(f"sentences whose {_REASON}, scored against nothing", f"{found.file}:{found.line}")
            yield from [pair._replace(system=None)] if pair.gold else []
            yield from [Pair(None, None, pair.system)] if pair.system else []
    if first:
        problem = f"{first.problem}. In all, the rows of {plural(count, 'sentence')} do not fit. {MISMATCH_ADVICE}"
        raise MismatchError(first.file, first.line, problem)


def _misfit(sentence: AnySentence | None) -> MismatchError | None:
    return MismatchError(sentence.file, *sentence.misfit) if sentence and sentence.misfit else None
