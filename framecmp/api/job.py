"""What `score`, `Scorer` and `compare` set up alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any

from framecmp.analysis.breakdown import GROUP_OF, Breakdown
from framecmp.analysis.causes import Causes
from framecmp.analysis.interval import SAMPLES, Interval, Sampling
from framecmp.api.reading import read_options
from framecmp.errors import check_choice
from framecmp.formats.corpus import Corpus, check_split_applies
from framecmp.formats.source import Source, StrPath, check_one_stdin
from framecmp.lexicon.find import find_lexicon, require_lexicon
from framecmp.lexicon.lexicon import Lexicon
from framecmp.notices import Notices
from framecmp.scoring.details import Details
from framecmp.scoring.result import View
from framecmp.scoring.run import Run
from framecmp.scoring.settings import Settings

if TYPE_CHECKING:
    from framecmp.convert.parses import Parses

OnProgress = Callable[[float], None]


def load_parses(path: StrPath | None, notices: Notices) -> Parses | None:
    if path is None:
        return None
    from framecmp.convert.parses import Parses

    return Parses(Source(path, notices))


@dataclass(frozen=True, kw_only=True)
class Job:
    """The options, named as their flags."""

    framenet: StrPath | None = None
    uniform: bool = False
    rules: str | None = None
    partial: bool = False
    only: str | None = None
    no_entities: bool = False
    skip_unannotated: bool = False
    on_mismatch: str | None = None
    preset: str | None = None
    match: str | None = None
    parses: StrPath | None = None
    split: str | None = None
    sentences: StrPath | None = None
    format: str | None = None
    system_format: str | None = None
    by: str | None = None
    analyze: bool = False
    ci: bool = False
    samples: int = SAMPLES
    seed: int = 0
    verbose: bool = False
    errors_only: bool = False
    html: StrPath | None = None

    def settings(self) -> Settings:
        return Settings.of(self.preset, **{field.name: getattr(self, field.name) for field in fields(Settings)})

    def sampling(self) -> Sampling:
        return Sampling(self.samples, self.seed)

    def lexicon(self, notices: Notices, converts: bool) -> Lexicon | None:
        settings = self.settings()
        if not settings.uniform or settings.partial:
            return require_lexicon(self.framenet, notices)
        # Transparent nouns and related frames are used if there is a lexicon, but need none.
        return find_lexicon(self.framenet, notices) if converts or self.analyze or self.html else None

    def views(self, lexicon: Lexicon | None) -> list[View]:
        check_choice("--by", self.by, tuple(GROUP_OF))
        views: list[View] = []
        if self.verbose or self.errors_only:
            views.append(Details(self.errors_only))
        if self.by:
            views.append(Breakdown(self.by))
        if self.analyze:
            views.append(Causes(lexicon))
        if self.ci:
            views.append(Interval(self.sampling()))
        return views

    def corpora(self, gold: StrPath, systems: Sequence[StrPath], notices: Notices) -> list[Corpus]:
        """The gold first."""
        check_one_stdin(gold, *systems, self.sentences, self.parses)
        options = read_options(self.sentences, notices, with_tags=self.match == "heads")
        corpora = [Corpus(gold, notices, self.format, self.split, options)]
        options = replace(options, with_tags=options.with_tags or corpora[0].is_semantic)
        corpora += [Corpus(system, notices, self.system_format, self.split, options) for system in systems]
        check_split_applies(self.split, *corpora)
        return corpora

    def signature(self, run: Run, resampled: bool) -> str:
        more: dict[str, Any] = self.sampling().signed() if resampled else {}
        return run.signature(split=self.split, **more)
