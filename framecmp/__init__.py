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
    from framecmp.api.comparing import compare
    from framecmp.api.diffing import Diff, diff
    from framecmp.api.metrics import metrics
    from framecmp.api.questions import questions
    from framecmp.api.reading import read
    from framecmp.api.scorer import Scorer
    from framecmp.api.scoring import score
    from framecmp.counts import Counts
    from framecmp.report.result import Result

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
    "compare",
    "diff",
    "metrics",
    "questions",
    "read",
    "score",
]

_MODULE_OF = {
    "Counts": "counts",
    "Diff": "api.diffing",
    "Result": "report.result",
    "Scorer": "api.scorer",
    "agree": "api.agreeing",
    "compare": "api.comparing",
    "diff": "api.diffing",
    "metrics": "api.metrics",
    "questions": "api.questions",
    "read": "api.reading",
    "score": "api.scoring",
}

if not TYPE_CHECKING:
    # The first import of the folder questions/ takes the name of the function `questions`. Get that over with now.
    import_module("framecmp.questions")
    del globals()["questions"]

    def __getattr__(name: str) -> object:
        """Import on first use, so that each command loads only what it needs."""
        if name in ("tasks", "testing"):
            return import_module(f"framecmp.{name}")
        if name in _MODULE_OF:
            return getattr(import_module(f"framecmp.{_MODULE_OF[name]}"), name)
        raise AttributeError(f"module 'framecmp' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__", "tasks", "testing"]
