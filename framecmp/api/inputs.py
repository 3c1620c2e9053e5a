"""The options that say how to read inputs, and the opening of a gold, its systems and a training corpus."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

from framecmp.corpus.corpus import Corpus, Data, is_path
from framecmp.corpus.folders import SPLITS
from framecmp.corpus.loading import usable_cores
from framecmp.errors import UsageError
from framecmp.files.output import identity_of
from framecmp.files.source import Location, Source, StrPath
from framecmp.formats import NAMES
from framecmp.formats.format import ALONE, GOLD, SYSTEM, Fields, ReadOptions
from framecmp.model import BY_ID, SIDE_BY_SIDE, Annotation, SpanSentence
from framecmp.notices import Notices
from framecmp.options import COMMON, Options, input_option, option
from framecmp.pairing.gold_part import GoldPart, gold_part

OF_A_SECOND_INPUT = ("system_format", "system_fields", "pair_by")
_KEYS_OF_ROLES = ("frames", "elements", "span", "tags")


class Inputs(Options):
    """The options that say how to read files."""

    section = "Reading the files"

    split: str | None = option(
        None,
        "Take the standard test, dev or train documents of a FrameNet release.",
        SPLITS,
        signature_key="split",
        section=COMMON,
    )
    sentences: StrPath | None = input_option("The tokenised text of a frame-elements file.")
    format: str | None = option(
        None,
        f"The format of the gold, or of the first input: {', '.join(NAMES)}. Default: recognised from the content.",
        NAMES,
        metavar="NAME",
    )
    system_format: str | None = option(None, "The format of the system, or of the later inputs.", NAMES, metavar="NAME")
    fields: str | Mapping[str, str] | None = option(
        None,
        "Your names for the keys or columns of the gold, or of the first input, as in text=sent,frame=label.",
        metavar="KEY=YOURS,...",
        is_list=True,
    )
    system_fields: str | Mapping[str, str] | None = option(
        None, "The same for the system, or for the later inputs.", metavar="KEY=YOURS,...", is_list=True
    )
    pair_by: str | None = option(None, "Pair records by their ID, instead of by their text.", (BY_ID,))
    jobs: int = option(
        1,
        "How many files are loaded at once. Default: one for each core, up to 4; in Python, 1.",
        is_count=True,
        on_command_line=usable_cores,
    )

    def corpora(
        self,
        gold: Data | Location,
        systems: Sequence[Data | Location],
        notices: Notices,
        with_tags: bool = True,
        asked: bool = False,
        names: Sequence[str] = (),
        check_unread: bool = True,
    ) -> list[Corpus]:
        """Open the gold and then each system. In messages, `names` stand for those that are records in memory.

        A caller that opens its inputs in several calls turns `check_unread` off, and calls `check_sentences_read`.
        """
        names = [f"<{name}>" for name in names or _default_names(len(systems))]
        gold, *systems = _held_once([gold, *systems], names)
        self.check_one_stdin(gold, *systems)
        fields, system_fields = Fields(self.fields), Fields(self.system_fields, "--system-fields")
        side_by_side = [fields.differ_from(system_fields) and _is_one_input(gold, system) for system in systems]
        options = ReadOptions(
            None if self.sentences is None else Source(self.sentences, notices),
            fields,
            GOLD if systems else ALONE,
            with_tags=with_tags,
            may_lack_target=any(side_by_side),
        )
        corpora = [Corpus(gold, notices, self.format, self.split, options, names[0])]
        corpora[0].pair_by = self.pair_by or ""
        for system, is_beside_gold, name in zip(systems, side_by_side, names[1:], strict=True):
            # If both sides share the targets of a record, the record itself tells more than its sentence's ID can.
            shares_targets = not fields.differ_from(system_fields, ("frames", "target", "lu"))
            pair_by = SIDE_BY_SIDE if is_beside_gold and (shares_targets or not self.pair_by) else self.pair_by or ""
            system_options = replace(
                options,
                fields=system_fields,
                side=SYSTEM,
                asked=asked,
                with_tags=with_tags or corpora[0].traits.graphs,  # Against semantic XML, the head finder needs them.
                with_entities=not is_beside_gold or fields.differ_from(system_fields, ["entities"]),
                may_lack_text=pair_by == BY_ID,
                may_lack_target=bool(pair_by),
            )
            corpus = Corpus(system, notices, self.system_format, self.split, system_options, name)
            corpus.pair_by = pair_by
            corpus.has_gold_roles = is_beside_gold and not fields.differ_from(system_fields, _KEYS_OF_ROLES)
            corpora.append(corpus)
        if self.split and not any(corpus.is_split for corpus in corpora):
            raise UsageError("--split picks documents from a FrameNet release, but no input is one; drop --split")
        if self.pair_by and corpora[0].traits.graphs and any(corpus.traits.graphs for corpus in corpora[1:]):
            raise UsageError("semantic XML pairs by position, and must agree word for word; drop --pair-by")
        if check_unread:
            self.check_sentences_read(corpora)
        return corpora

    def check_sentences_read(self, corpora: Iterable[Corpus]) -> None:
        formats = (corpus.format_of(source).name for corpus in corpora for source in corpus.sources)
        if self.sentences is not None and "frame-elements" not in formats:
            raise UsageError("--sentences names the text of a frame-elements file, but no input is one; drop it")


class PartOfGold(Options):
    """The options that leave out some of the gold."""

    section = "What counts"

    subset: int | None = option(
        None, "Take a pilot of N texts of the gold, the same ones for everyone.", is_count=True, signature_key="subset"
    )
    skip_unfinished: bool = option(
        False, 'Leave out the gold\'s frames that have status="UNANN".', signature_key="unfinished:skip"
    )

    def part_of(self, gold: Corpus, notices: Notices) -> GoldPart:
        return gold_part(gold, self.subset, self.skip_unfinished, notices)


def training_sentences(
    train: Data, notices: Notices, fields: str | Mapping[str, str] | None = None
) -> Iterator[SpanSentence]:
    """Yield the sentences of a corpus in any span format. Of a release, yield those of its training documents.

    Only their texts, IDs and frames are meant to be used. `fields` are the gold's, since all parts of a data set
    have the same columns.
    """
    from framecmp.formats.xml.fulltext import RELEASE

    options = ReadOptions(with_tags=False, fields=Fields(fields), with_entities=False, side=ALONE)
    corpus = Corpus(train, notices, split="train", options=options, name="<train>")
    if corpus.traits.graphs or corpus.traits.targets_only:
        lack = "spans" if corpus.traits.graphs else "frames"
        raise UsageError(f"--train needs frames in a span format, but {corpus.name} has no {lack}; name another corpus")
    sentences = cast("Iterator[SpanSentence]", corpus)
    if corpus.is_split and all(corpus.format_of(source) is RELEASE for source in corpus.sources):
        sentences = _of_release(corpus, notices)
    for sentence in sentences:
        yield sentence.without_frameless_targets()


def _of_release(corpus: Corpus, notices: Notices) -> Iterator[SpanSentence]:
    """Read a release through the cache. Parsing its 40 MB of XML takes longer than writing a test set's questions."""
    from framecmp.lexicon.find import cached

    names = [source.name for source in corpus.sources]

    def parse() -> str:
        found = corpus.redirect_notices()
        rows = []
        for sentence in cast("Iterator[SpanSentence]", corpus):
            frames = [[each.frame, each.target, each.labels, each.line, each.lu] for each in sentence.annotations]
            rows.append([names.index(sentence.file), sentence.line, sentence.id, sentence.text, frames])
        return json.dumps([rows, found.lines()])

    def annotation(frame: str, target: Any, labels: Any, line: int, lu: str) -> Annotation:
        return Annotation(frame, [(a, b) for a, b in target], [(role, (a, b)) for role, (a, b) in labels], line, lu=lu)

    files = names if os.path.isdir(corpus.name) else [corpus.name]
    rows, warnings = json.loads(cached("train", corpus.name, files, parse))
    for warning in warnings:
        notices.add(warning)
    for file, line, name, text, frames in rows:
        annotations = [annotation(*each) for each in frames]
        yield SpanSentence(file=names[file], line=line, id=name, text=text, annotations=annotations)


def _default_names(systems: int) -> list[str]:
    if systems > 1:
        return ["gold", *(f"system {number}" for number in range(1, systems + 1))]
    return ["gold", "system"] if systems else ["records"]


def _held_once(inputs: Sequence[Data | Location], names: Sequence[str]) -> list[Data | Location]:
    """Read each generator or table into a list. One that is given twice is read once, and stays one object."""
    held: dict[int, Data | Location] = {}
    for data, name in zip(inputs, names, strict=True):
        if not is_path(data) and not isinstance(data, Location) and id(data) not in held:
            from framecmp.corpus.objects import hold

            held[id(data)] = hold(data, name)
    return [held.get(id(data), data) for data in inputs]


def _is_one_input(one: Data | Location, other: Data | Location) -> bool:
    if is_path(one) and is_path(other):
        return (identity := identity_of(one)) is not None and identity == identity_of(other)
    return one is other
