"""The options that say what a score's report shows besides the totals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from framecmp.errors import UsageError, check_choice
from framecmp.options import COMMON, Options, option

MORE = "More in the report"
_MOST_SAMPLES = 10_000_000


class Frequencies(NamedTuple):
    """How many frames of a training corpus have each lexical unit, and each name."""

    units: Mapping[str, int] = {}  # In lower case. Frames that have none count under "".
    frames: Mapping[str, int] = {}


class Grouping(NamedTuple):
    """One value of --by. errors/breakdown.py has the function that gives an item's group."""

    title: str
    why_no_groups: str = ""
    bins: Mapping[int, str] = {}  # If it groups by a number: each group's name, by the lowest number in it.
    needs_training: bool = False


_FREQUENCIES = {0: "0", 1: "1-9", 10: "10-99", 100: "100+"}
_LENGTHS = {1: "1", 2: "2", 3: "3-5", 6: "6-10", 11: "11+"}
_NO_UNITS = 'the gold names no lexical unit for any item; in jsonl that is "lu"'
GROUPINGS = {
    "frame": Grouping("Frame"),
    "fe": Grouping("FE"),
    "document": Grouping("Document"),
    "lu": Grouping("Lexical unit", _NO_UNITS),
    "pos": Grouping("Part of speech", "the gold names no lexical unit with a part of speech, such as give.v"),
    "lu-frequency": Grouping("LU frequency", _NO_UNITS, _FREQUENCIES, True),
    "frame-frequency": Grouping("Frame frequency", "no item is on the target of a gold frame", _FREQUENCIES, True),
    "length": Grouping("Words in role", "no role is counted, or the gold has only head words, and no spans", _LENGTHS),
}


class Reporting(Options):
    section = MORE

    verbose: bool = option(False, "Show each sentence with its items.", short="-v", section=COMMON)
    errors_only: bool = option(False, "Show each sentence that has errors, without the items that matched.")
    worst: int | None = option(None, "Show only the N sentences that lose most, worst first.", is_count=True)
    frame: str | None = option(None, "Show only the sentences that have this frame, on either side.", metavar="NAME")
    sentence: int | None = option(None, "Show only this sentence. The first is 1.", is_count=True)
    by: str | Sequence[str] | None = option(
        None,
        f"Add the scores of each group. Give one or more of: {', '.join(GROUPINGS)}.",
        metavar="GROUP",
        is_list=True,
    )
    analyze: bool = option(False, "Give every lost point a cause.")
    ci: bool = option(False, "Add a 95% bootstrap interval of F1.")
    samples: int = option(10_000, "The number of resamples for intervals and tests.", metavar="N")
    seed: int = option(0, "The seed for resampling.", metavar="N")
    percent: bool = option(False, "Show the ratios in tables as percentages, such as 76.6. JSON stays as it is.")

    def check(self) -> None:
        super().check()
        for name in self.groupings:
            check_choice("--by", name, tuple(GROUPINGS))
        if not isinstance(self.frame, str | None):
            raise UsageError(f"--frame is {self.frame!r}; give the name of one frame")
        are_whole = all(hasattr(number, "__index__") for number in (self.samples, self.seed))
        if not (are_whole and 1 <= self.samples <= _MOST_SAMPLES and self.seed >= 0):
            raise UsageError(f"--samples is a whole number from 1 to {_MOST_SAMPLES:,}, and --seed one from 0 up")

    @property
    def groupings(self) -> list[str]:
        """The names in --by, each once."""
        given = self.by if isinstance(self.by, list | tuple) else str(self.by).split(",")
        return list(dict.fromkeys(str(name).strip() for name in given)) if self.by else []

    @property
    def shows_sentences(self) -> bool:
        return self.verbose or self.errors_only or (self.worst, self.frame, self.sentence) != (None, None, None)

    @property
    def sampling(self) -> dict[str, str]:
        """What resampling adds to the signature."""
        return {"samples": str(self.samples), "seed": str(self.seed)}
