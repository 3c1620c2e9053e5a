"""The options of `score`, and what the commands that score set up alike."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from framecmp.analysis.reporting import GROUPINGS, MORE, Frequencies, Reporting
from framecmp.api.answering import Answering
from framecmp.api.inputs import PartOfGold, training_sentences
from framecmp.corpus.corpus import Corpus, Data, name_of
from framecmp.corpus.loading import load
from framecmp.errors import FramecmpError, UsageError
from framecmp.files.source import Source, StrPath
from framecmp.lexicon import Lexicon
from framecmp.lexicon.find import find_lexicon
from framecmp.notices import Notices, plural
from framecmp.options import input_option
from framecmp.pairing import Sides
from framecmp.scoring.plan import Resources, finds_heads
from framecmp.scoring.settings import Settings


class Job(Answering, Reporting, PartOfGold, Settings):
    """The options of a run, named as their flags. Each command that scores has a subclass."""

    framenet: StrPath | None = input_option(
        "The lexicon: a FrameNet release or its zip. Default: the release being read, $FRAMECMP_FRAMENET, or NLTK's.",
        "PATH",
    )
    parses: StrPath | None = input_option("Take heads from these CoNLL-U trees.", section=Settings.section)
    train: Data | None = input_option(
        "The corpus in which --by counts frequencies. Of a release, its training documents.", "PATH", section=MORE
    )

    def frequencies(self, notices: Notices) -> Frequencies | None:
        """Count the frames and lexical units of the training corpus, if a grouping needs them."""
        needing = [name for name in self.groupings if GROUPINGS[name].needs_training]
        if self.train is None:
            if needing:
                raise UsageError(f"--by {needing[0]} counts frames in a training corpus; add --train PATH")
            return None
        if not needing:
            raise UsageError("--train is read only for --by lu-frequency and --by frame-frequency; add one, or drop it")
        sentences, name = training_sentences(self.train, notices, self.fields), name_of(self.train, "it")
        frames = [each for sentence in sentences for each in sentence.annotations if each.target or each.quoted]
        if not frames:
            raise UsageError(f"--train needs a corpus with frames, but {name} has none")
        units = Counter(each.lu.lower() for each in frames)
        if "lu-frequency" in needing and "" in units:
            if len(units) == 1:
                raise UsageError(f'--by lu-frequency needs lexical units in --train, but {name} names none (key "lu")')
            notices.add(f"--by lu-frequency leaves out {plural(units[''], 'frame')} of --train with no lexical unit")
        return Frequencies(units, Counter(each.frame for each in frames))

    def open(
        self,
        gold: Data,
        systems: Sequence[Data],
        notices: Notices,
        names: Sequence[str] = (),
        lexicon: Lexicon | None = None,
    ) -> tuple[list[Corpus], Resources]:
        """Load the gold and then each system, and find what their plans need.

        The warnings about the gold go to `notices`, and so do those about a system if there is only one.
        """
        corpora = self.corpora(gold, systems, notices, with_tags=False, asked=bool(self.ask), names=names)
        converts = any(finds_heads(self, Sides.of(corpora[0], corpus)) for corpus in corpora[1:])
        for corpus in corpora:
            corpus.options = replace(
                corpus.options, may_misfit=True, with_tags=converts, with_items=self.rules != "legacy"
            )
        answers = self.answer_files(corpora[1:], notices)
        resources = Resources(lexicon) if lexicon else self.resources(notices, converts or bool(answers), corpora[0])
        for corpus in corpora[1:] if len(systems) > 1 else ():
            corpus.redirect_notices()
        load(corpora, self.jobs)
        return corpora, resources._replace(answers=answers, part=self.part_of(corpora[0], notices))

    def resources(self, notices: Notices, uses_lexicon: bool, gold: Corpus | None = None) -> Resources:
        """Head words, names in answers and the causes of errors use a lexicon if there is one, but need none."""
        wanted = self.needs_lexicon or uses_lexicon or self.analyze
        lexicon = find_lexicon(self.framenet, notices, gold) if wanted else None
        if self.preset and not wanted:
            with suppress(FramecmpError):  # The score does not depend on this lexicon, so its faults must not stop it.
                found = find_lexicon(self.framenet, Notices(), gold)
                lexicon = found and found.without_relations()  # Only for its names.
        if self.parses is None:
            return Resources(lexicon)
        from framecmp.convert.parses import Parses

        return Resources(lexicon, Parses(Source(self.parses, notices)))
