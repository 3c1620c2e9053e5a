"""Read the sentences of any frame format."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from framecmp.corpus.corpus import Corpus, Data
from framecmp.corpus.splits import SPLITS
from framecmp.errors import UsageError
from framecmp.files.source import Location, Source, StrPath, check_one_stdin, is_path
from framecmp.formats.fields import Fields
from framecmp.formats.format import ReadOptions
from framecmp.formats.registry import NAMES
from framecmp.graph.sentence import AnySentence
from framecmp.model import BY_ID, SIDE_BY_SIDE
from framecmp.notices import Notices
from framecmp.options import Options, lists_options, option


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Inputs(Options):
    """The options that say how to read files."""

    split: str | None = option(None, "Take a release's standard documents.", SPLITS, signed="split")
    sentences: StrPath | None = option(None, "The tokenised text of a frame-elements file.", metavar="FILE")
    format: str | None = option(
        None,
        f"The (first) input's format: {', '.join(NAMES)}. Default: recognised from the content.",
        NAMES,
        metavar="NAME",
    )
    system_format: str | None = option(None, "The system's format, likewise.", NAMES, metavar="NAME")
    fields: str | Mapping[str, str] | None = option(
        None,
        "The (first) input's own keys for jsonl or table, as in text=sent,frame=label.",
        metavar="KEY=YOURS,...",
        is_list=True,
    )
    system_fields: str | Mapping[str, str] | None = option(
        None, "The system's, likewise.", metavar="KEY=YOURS,...", is_list=True
    )
    pair_by: str | None = option(None, "Pair records by their ID, instead of by their text.", (BY_ID,))

    def corpora(
        self,
        gold: Data | Location,
        systems: Sequence[Data | Location],
        notices: Notices,
        with_tags: bool = True,
        asked: bool = False,
        names: Sequence[str] = (),
    ) -> list[Corpus]:
        """Open the gold and then each system. In messages, `names` stand for those that are records in memory."""
        names = [f"<{name}>" for name in names or _default_names(len(systems))]
        gold, *systems = _held_once([gold, *systems], names)
        check_one_stdin(gold, *systems, self.sentences)
        fields, system_fields = Fields(self.fields), Fields(self.system_fields, "--system-fields")
        side_by_side = [fields.differ_from(system_fields) and _is_one_input(gold, system) for system in systems]
        options = ReadOptions(
            None if self.sentences is None else Source(self.sentences, notices),
            with_tags,
            fields,
            paired_by=self.pair_by or "",
            may_lack_target=any(side_by_side),
            warns_of_targets=not systems,
        )
        corpora = [Corpus(gold, notices, self.format, self.split, options, names[0])]
        for system, is_beside_gold, name in zip(systems, side_by_side, names[1:], strict=True):
            paired_by = self.pair_by or (SIDE_BY_SIDE if is_beside_gold else "")
            system_options = replace(
                options,
                with_tags=with_tags or corpora[0].traits.graphs,  # Against semantic XML, the head finder needs them.
                fields=system_fields,
                paired_by=paired_by,
                reads_gold_roles=is_beside_gold
                and not fields.differ_from(system_fields, ("frames", "elements", "span", "tags")),
                may_lack_text=True,
                asked=asked,
                may_lack_target=bool(paired_by),
            )
            corpora.append(Corpus(system, notices, self.system_format, self.split, system_options, name))
        if self.split and not any(corpus.is_split for corpus in corpora):
            raise UsageError("--split picks documents from a FrameNet release, but no input is one; drop --split")
        if self.pair_by and any(corpus.traits.graphs for corpus in corpora[1:]):
            raise UsageError("semantic XML pairs by position, and must agree word for word; drop --pair-by")
        return corpora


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
        return os.path.exists(one) and os.path.exists(other) and os.path.samefile(one, other)
    return one is other


class Sentences(Iterator[AnySentence]):
    def __init__(self, corpus: Corpus, notices: Notices) -> None:
        self._sentences = iter(corpus)
        self._notices = notices

    def __next__(self) -> AnySentence:
        return next(self._sentences)

    @property
    def warnings(self) -> list[str]:
        """The warnings about the sentences read so far."""
        return self._notices.lines()


@lists_options(("format", "split", "sentences", "fields"), Inputs)
def read(
    path: Data,
    *,
    format: str | None = None,
    split: str | None = None,
    sentences: StrPath | None = None,
    fields: str | Mapping[str, str] | None = None,
) -> Sentences:
    """Stream the sentences of a corpus in any frame format.

    >>> [sentence.graph.number_of_nodes() > 0 for sentence in framecmp.read("samples/gold.xml")]
    [True, True, True]

    Args:
        path: A file, a folder of files, or a FrameNet release. Or records: a list, a DataFrame or a Dataset.

    Returns:
        An iterator of sentences, whose `warnings` grow as it is read. Each sentence has `id`, `text`, `file` and
        `line`. One of semantic XML has a networkx `graph`; any other has `annotations` and `entities`.

    Raises:
        InputError: A file is ill-formed. This is raised when the iterator reaches the fault.
        FileAccessError: A file cannot be read.
        UsageError: The options do not suit the files.
    """
    notices = Notices()
    (corpus,) = Inputs(format=format, split=split, sentences=sentences, fields=fields).corpora(path, [], notices)
    return Sentences(corpus, notices)
