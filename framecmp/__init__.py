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
    from framecmp.api.agreeing import agree as agree
    from framecmp.api.comparing import compare as compare
    from framecmp.api.converting import convert as convert
    from framecmp.api.diffing import Diff as Diff
    from framecmp.api.diffing import diff as diff
    from framecmp.api.lexicon import Lexicon as Lexicon
    from framecmp.api.metrics import metrics as metrics
    from framecmp.api.questions import questions as questions
    from framecmp.api.reading import read as read
    from framecmp.api.scorer import Scorer as Scorer
    from framecmp.api.scoring import score as score
    from framecmp.api.validating import validate as validate
    from framecmp.counts import Counts as Counts
    from framecmp.report.result import Result as Result

__version__ = VERSION

_MODULE_OF = {
    "Counts": "counts",
    "Diff": "api.diffing",
    "Lexicon": "api.lexicon",
    "Result": "report.result",
    "Scorer": "api.scorer",
    "agree": "api.agreeing",
    "compare": "api.comparing",
    "convert": "api.converting",
    "diff": "api.diffing",
    "metrics": "api.metrics",
    "questions": "api.questions",
    "read": "api.reading",
    "score": "api.scoring",
    "validate": "api.validating",
}
__all__ = ["FileAccessError", "FramecmpError", "InputError", "LexiconError", "MismatchError", "UsageError"]

if not TYPE_CHECKING:
    __all__ += list(_MODULE_OF)
    # The first import of a folder takes the name of the function that is called the same. So it is done now,
    # and these two folders keep an empty __init__.py.
    for _folder in "convert", "questions":
        import_module(f"framecmp.{_folder}")
        del globals()[_folder]

    def __getattr__(name: str) -> object:
        """Import on first use, so that each command loads only what it needs."""
        if name in ("tasks", "testing"):
            return import_module(f"framecmp.{name}")
        if name in _MODULE_OF:
            return getattr(import_module(f"framecmp.{_MODULE_OF[name]}"), name)
        raise AttributeError(f"module 'framecmp' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__", "tasks", "testing"]
