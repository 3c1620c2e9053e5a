"""Helpers that the three tasks share."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import asdict, dataclass
from typing import Any

from framecmp.errors import MismatchError
from framecmp.files.source import Source, StrPath, check_one_stdin
from framecmp.notices import Notices, quote

WRONG_WAY_ROUND = "are gold and system the wrong way round? GOLD comes first"


@dataclass(frozen=True)
class FlatResult:
    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with `--json`."""
        return {name: value for name, value in asdict(self).items() if value is not None}


def open_pair(gold: StrPath, system: StrPath) -> tuple[Source, Source, Notices]:
    check_one_stdin(gold, system)
    notices = Notices()
    return Source(gold, notices), Source(system, notices), notices


def number(text: str) -> float | None:
    """Return the text as a number, or None if it is not a plain, finite one."""
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def check_shared(
    what: str, gold_ids: Collection[str], system_ids: Collection[str], gold: Source, system: Source
) -> None:
    """Refuse files that are empty or have no ID in common, and warn if they seem to be swapped."""
    if not gold_ids:
        raise gold.error(1, f"the gold holds no {what} to score; check that it is the right file")
    if not system_ids:
        raise system.error(1, f"the file holds no {what}; check that it is the right file")
    shared = len(set(gold_ids) & set(system_ids))
    if not shared:
        raise MismatchError(
            system.name,
            1,
            f"gold and system have no {what} ID in common: the gold starts with {quote(next(iter(gold_ids)))} "
            f"and the system with {quote(next(iter(system_ids)))}; check that both are for the same data",
        )
    if shared == len(gold_ids) and len(system_ids) > 1.1 * shared + 1:
        gold.notices.add(f"the system has {len(system_ids)} {what}s and the gold only {shared}; {WRONG_WAY_ROUND}")
