"""Score FrameNet-style semantic parses against a gold standard.

The public interface is the names below, `framecmp.testing` and `framecmp.tasks`. All else is private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from framecmp.errors import (
    FileAccessError,
    FramecmpError,
    InputError,
    LexiconError,
    MismatchError,
    UsageError,
)
from framecmp.signature import VERSION

if TYPE_CHECKING:
    from framecmp import tasks as tasks
    from framecmp import testing as testing
    from framecmp.api.agreeing import agree
    from framecmp.api.diffing import Diff, diff
    from framecmp.api.metrics import metrics
    from framecmp.api.reading import read
    from framecmp.api.scorer import Scorer
    from framecmp.api.scoring import score
    from framecmp.counts import Counts
    from framecmp.scoring.result import Result

__version__ = VERSION
__all__ = [
    "Counts",
    "Diff",
    "FileAccessError",
    "FramecmpError",
    "InputError",
    "LexiconError",
    "MismatchError",
    "Result",
    "Scorer",
    "UsageError",
    "agree",
    "diff",
    "metrics",
    "read",
    "score",
]

_HOMES = {
    "Counts": "counts",
    "Diff": "api.diffing",
    "Result": "scoring.result",
    "Scorer": "api.scorer",
    "agree": "api.agreeing",
    "diff": "api.diffing",
    "metrics": "api.metrics",
    "read": "api.reading",
    "score": "api.scoring",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import on first use, so that each command loads only what it needs."""
        if name in ("tasks", "testing"):
            return import_module(f"framecmp.{name}")
        if name in _HOMES:
            return getattr(import_module(f"framecmp.{_HOMES[name]}"), name)
        raise AttributeError(f"module 'framecmp' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__", "tasks", "testing"]
