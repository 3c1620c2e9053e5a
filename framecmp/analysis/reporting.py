"""The options that say what a score's report shows besides the totals, and the sentences that they select."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from framecmp.analysis.errors.breakdown import GROUPINGS, frame_names, loss
from framecmp.analysis.errors.details import is_shown
from framecmp.analysis.statistics import SAMPLES, Sampling
from framecmp.errors import UsageError, check_choice
from framecmp.notices import plural, quote
from framecmp.options import COMMON, Options, option
from framecmp.pairing.outcome import UNREADABLE
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run, counts_of

MORE = "More in the report"


@dataclass(frozen=True, kw_only=True, repr=False)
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
    samples: int = option(SAMPLES, "The number of resamples for intervals and tests.", metavar="N")
    seed: int = option(0, "The seed for resampling.", metavar="N")
    percent: bool = option(False, "Show the ratios in tables as percentages, such as 76.6. JSON stays as it is.")

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in self.groupings:
            check_choice("--by", name, tuple(GROUPINGS))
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
        return self.verbose or self.errors_only or (self.worst, self.frame, self.sentence) != (None, None, None)

    def sampling(self) -> Sampling:
        return Sampling(self.samples, self.seed)

    def selected(self, run: Run) -> list[ScoredSentence]:
        """Return the sentences to show. They meet all conditions."""
        found = run.scored
        if self.sentence is not None:
            found = _at_position(run, self.sentence - 1)
        if self.frame is not None:
            found = [each for each in found if self.frame in _frames_in(each)]
        if self.errors_only:
            found = list(filter(_has_errors, found))
        return found if self.worst is None else sorted(found, key=_worst_first)[: self.worst]

    def warnings(self, run: Run) -> Iterator[str]:
        """Say why no sentence is shown. Raise `UsageError` for a sentence past the gold's end."""
        if self.sentence is not None and not _at_position(run, self.sentence - 1):
            if self.sentence > run.gold_records and run.signature_parts.get("subset") is None:
                raise UsageError(
                    f"--sentence is {self.sentence}, but the gold has {plural(run.gold_records, 'sentence')}"
                )
            yield f"sentence {self.sentence} was not scored, so --sentence shows none"
        if self.frame is not None and self.frame not in (seen := set().union(*map(_frames_in, run.scored))):
            names = {name.lower(): name for name in sorted(seen)}
            close = " or ".join(names[name] for name in get_close_matches(self.frame.lower(), names))
            advice = f"did you mean {close}?" if close else "--by frame lists the frames"
            yield f"no scored sentence has the frame {quote(self.frame)}, so --frame shows none; {advice}"


def _at_position(run: Run, position: int) -> list[ScoredSentence]:
    """Return the sentence that holds this record of the gold. It is several pairs if its rows paired one by one."""
    numbers = {each.pair.number for each in run.scored if position in (each.pair.position, *each.pair.later_rows)}
    return [each for each in run.scored if each.pair.number in numbers]


def _frames_in(scored: ScoredSentence) -> set[str]:
    return {*frame_names(scored.pair.gold), *frame_names(scored.pair.system)}


def _has_errors(scored: ScoredSentence) -> bool:
    is_unreadable = any(each.status == UNREADABLE and not each.is_left_out for each in scored.pair.outcomes)
    return is_unreadable or any(is_shown(match, errors_only=True) for match in scored.matches)


def _worst_first(scored: ScoredSentence) -> tuple[float, bool, int]:
    """Ties are in the gold's order, and then come the sentences that only the system has."""
    position = scored.pair.position
    return -round(loss(counts_of(scored.matches)), 9), position is None, position or 0
