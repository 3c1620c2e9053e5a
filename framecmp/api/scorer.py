"""Score sentence by sentence, as in a training loop."""

from __future__ import annotations

import copy
from collections.abc import Hashable, Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from framecmp.api.answering import Answering
from framecmp.api.job import Job
from framecmp.assignment import places
from framecmp.corpus.objects import sentence_of
from framecmp.errors import UsageError
from framecmp.formats.quoted_text import written_target
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.model import UNFINISHED, SpanSentence, Traits, piece_text
from framecmp.notices import Notices
from framecmp.options import documents_keywords
from framecmp.pairing import ByFormats, Sides
from framecmp.pairing.gold_part import GoldPart
from framecmp.pairing.repeats import numbered
from framecmp.pairing.texts.targets import occurrences
from framecmp.report.result import Result
from framecmp.scoring.defaults import contents_of
from framecmp.scoring.plan import plan
from framecmp.scoring.run import run_of


class ScorerJob(Job):
    without = (*Answering.declared, "subset")


class _Entry(NamedTuple):
    gold: AnySentence
    system: list[AnySentence]  # The system's version of the gold sentence, or its rows.
    sides: Sides | None  # Their formats, unless there is no row.


@documents_keywords(ScorerJob)
class Scorer:
    """Score one pair of sentences at a time, as in a training loop. The lexicon is loaded once.

    >>> scorer = framecmp.Scorer(uniform=True)
    >>> gold = {"text": "Ada left", "frame": "Departing", "target": "left", "elements": {"Theme": "Ada"}}
    >>> scorer.update(gold, {**gold, "elements": {}})
    >>> scorer.result().total.recall
    0.5

    Raises:
        LexiconError: The options need a FrameNet lexicon, and none was found.
        UsageError: The options contradict each other.
    """

    def __init__(self, **options: Any) -> None:
        self._job = ScorerJob(**options).with_preset_options()
        self._setup_notices = Notices()
        self._resources = self._job.resources(self._setup_notices, self._job.match == "heads" or "framenet" in options)
        self._job.check_lexicon(self._resources.lexicon)
        if self._job.skip_unfinished:
            self._resources = self._resources._replace(part=GoldPart(statuses=frozenset([UNFINISHED])))
        self._training = self._job.frequencies(self._setup_notices)
        self._job = self._job.replace(train=None)  # A generator could not be pickled.
        self.reset()

    def reset(self) -> None:
        """Forget all sentences, as between two epochs."""
        self._notices = copy.deepcopy(self._setup_notices)
        self._entries: list[_Entry] = []
        # For each gold sentence, the lists of rows that may still grow. It has one for each copy of the sentence.
        self._rows_of: dict[Hashable, list[list[AnySentence]]] = {}
        self._signatures: dict[Sides, str] = {}  # The sentences may come from files of different formats.
        self._updates = 0

    def update(self, gold: object, system: object) -> None:
        """Add one gold sentence and the system's version of it.

        If the same gold sentence comes again with a row for another of its targets, it is still one sentence.

        Args:
            gold: A dict with the keys of jsonl, or a sentence from `framecmp.read` or from NLTK.
            system: Any of those, or a result of frame-semantic-transformer. Or a list of the system's rows for this
                sentence, each with one frame.

        Raises:
            InputError: A record is ill-formed. It is a `MismatchError` if the two texts differ.
            UsageError: An argument is no sentence, or would be counted in another way than the earlier ones.
        """
        self._updates += 1
        is_list = isinstance(system, list | tuple | Iterator) and not hasattr(system, "_asdict")
        given: list[Any] = list(system) if is_list else [system]  # type: ignore[call-overload]
        own = sentence_of(gold, "<gold>", self._updates, self._notices)
        records = [sentence_of(each, "<system>", self._updates, self._notices) for each in given]
        sides = self._checked(own, records)
        is_whole = is_list or (not own.id and isinstance(system, Mapping) and "frames" in system)
        if is_whole or isinstance(own, SemanticSentence) or records[0].traits.graphs or records[0].frame_count != 1:
            self._entries.append(_Entry(own, records, sides))
            return
        frames = tuple((each.frame, *each.target, *each.labels) for each in own.annotations)
        copies = self._rows_of.setdefault((sides, own.id, own.text, frames), [])
        if own.is_row and not own.id:  # Unless it comes again at once, it is a row of another copy of the text.
            copies[:] = [rows for rows in copies if rows is self._entries[-1].system]
        rows = next((rows for rows in reversed(copies) if _has_room(own, [*rows, *records])), None)
        if rows is None:
            copies.append(rows := [])
            self._entries.append(_Entry(own, rows, sides))
        rows += records

    def _checked(self, gold: AnySentence, records: list[AnySentence]) -> Sides | None:
        """Return the formats of an update. Refuse it now if its texts differ, or if no one signature would be true."""
        if self._entries and gold.traits.graphs != self._entries[0].gold.traits.graphs:
            raise UsageError("golds of semantic XML and of spans give different scores; use one Scorer for each")
        if not records:
            return None
        sides = Sides(gold.traits, records[0].traits, (gold.format, records[0].format))
        if sides not in self._signatures or gold.traits.graphs or any(each.text != gold.text for each in records):
            planned = plan(self._job, sides, self._resources, Notices())
            for earlier, signature in self._signatures.items():
                if (signature, earlier.system.graphs) != (planned.signature(), sides.system.graphs):
                    formats = (" against ".join(each.formats) for each in (earlier, sides))
                    raise UsageError(f"{' and '.join(formats)} are counted in different ways; use one Scorer for each")
            planned.pairing.pair_sentences(0, gold, planned.as_meant([gold], records))
            self._signatures[sides] = planned.signature()
        return sides

    def result(self) -> Result:
        """Return the score of all sentences so far, as `score` would give it. Later updates do not change it.

        Raises:
            FramecmpError: The sentences as a whole show a fault, as in `score`. For example, the quoted targets look
                like lemmas, or most roles end inside a word.
        """
        notices, golds = copy.deepcopy(self._notices), [gold for gold, _, _ in self._entries]
        frames = (frame for each in golds if isinstance(each, SpanSentence) for frame in each.annotations)
        if self._job.skip_unfinished and golds and not any(frame.status for frame in frames):
            raise UsageError('skip_unfinished needs a gold that says which frames are "finished"; give one, or drop it')
        records = [record for _, own, _ in self._entries for record in own]
        traits = golds[0].traits if golds else Traits(graphs=self._job.match == "heads" and not self._resources.parses)
        name = golds[0].format if golds else ""
        contents, formats = contents_of(golds, records), [*self._signatures] or [Sides(traits, traits, (name, name))]
        plans = {sides: plan(self._job, sides, self._resources, notices).decided_by(contents) for sides in formats}
        meant, paired, position = iter(plans[formats[0]].as_meant(golds, records)), [], 0
        entries = [each._replace(system=[next(meant) for _ in each.system]) for each in self._entries]
        for rows in _by_sentence(entries):
            planned = plans[rows[0].sides or formats[0]]
            if rows[1:] and isinstance(pairing := planned.pairing, ByFormats):
                pairs = pairing.pair_records(position, [row.gold for row in rows], [row.system[0] for row in rows])
            else:
                numbers = enumerate(rows, position)
                pairs = [pair for at, row in numbers for pair in planned.pairing.pair_sentences(at, *row[:2])]
            paired += [(planned, pair) for pair in self._resources.part.cut(pairs)]
            position += len(rows)
        in_order = zip(paired, numbered(pair for _, pair in paired), strict=True)
        run = run_of(plans[formats[0]], (planned.score(pair) for (planned, _), pair in in_order))
        return Result(run, self._job, self._training)._checked()


def _by_sentence(entries: list[_Entry]) -> list[list[_Entry]]:
    """Gather the entries that hold a row of one sentence on each side, since the rows may come in two orders.

    They have one ID, or else are neighbours.
    """
    keys: list[Hashable] = []
    for _, neighbours in groupby(entries, lambda entry: entry.gold.text):
        first = len(keys)
        for gold, system, sides in neighbours:
            is_row = [(each.text, each.frame_count) for each in (gold, *system)] == [(gold.text, 1)] * 2
            keys.append((sides, gold.text, gold.id or first) if is_row and not gold.traits.graphs else len(keys))
    return [[entries[at] for at in members] for members in places(keys).values()]


def _has_room(gold: SpanSentence, rows: list[Any]) -> bool:
    """Whether these can be the rows of one sentence: the last is no more frequent than the gold has frames for it.

    Under an ID, a quoted word also has room as often as the text holds it. Without one, that or another frame on the
    same target is taken for the answer to another copy of the text.
    """
    frames = [each for row in rows for each in row.annotations if each.target]
    last, target = frames[-1], written_target(frames[-1])
    alike = sum(written_target(each) == target and (each.frame == last.frame or not gold.id) for each in frames)
    room = sum(
        target in (tuple(each.target), tuple(piece_text(gold.text, piece) for piece in each.target), each.lu)
        for each in gold.annotations
    )
    return alike <= max(room, occurrences(last) if gold.id else 0, 1)
