"""The options that say what a score's report shows besides the totals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from framecmp.analysis.errors.groupings import GROUPINGS
from framecmp.analysis.statistics.interval import SAMPLES, Sampling
from framecmp.errors import UsageError, check_choice, check_count
from framecmp.options import COMMON, Options, option

MORE = "More in the report"


@dataclass(frozen=True, kw_only=True, repr=False)
class Reporting(Options):
    section = MORE

    verbose: bool = option(False, "Show each sentence with its items.", short="-v", section=COMMON)
    errors_only: bool = option(False, "Show each sentence that has errors, without the items that matched.")
    worst: int | None = option(None, "Show only the N sentences that lose most, worst first.", metavar="N")
    frame: str | None = option(None, "Show only the sentences that have this frame, on either side.", metavar="NAME")
    by: str | Sequence[str] | None = option(
        None,
        f"Add the scores of each group. Give one or more of: {', '.join(GROUPINGS)}.",
        metavar="GROUP",
        is_list=True,
    )
    analyze: bool = option(False, "Give every lost point a cause.")
    ci: bool = option(False, "Add a 95% bootstrap interval of F1.")
    samples: int = option(SAMPLES, "The number of resamples for intervals and tests.")
    seed: int = option(0, "The seed for resampling.")
    percent: bool = option(False, "Show the ratios in tables as percentages, such as 76.6. JSON stays as it is.")

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in self.groupings:
            check_choice("--by", name, tuple(GROUPINGS))
        if self.worst is not None:
            check_count("--worst", self.worst)
        if not isinstance(self.frame, str | None):
            raise UsageError(f"--frame is {self.frame!r}; give the name of one frame")
        self.sampling()

    @property
    def groupings(self) -> list[str]:
        """The names in --by, each once."""
        if not self.by:
            return []
        given = self.by if isinstance(self.by, list | tuple) else str(self.by).split(",")
        return list(dict.fromkeys(str(name).strip() for name in given))

    @property
    def shows_sentences(self) -> bool:
        return self.verbose or self.errors_only or self.worst is not None or self.frame is not None

    def sampling(self) -> Sampling:
        return Sampling(self.samples, self.seed)
