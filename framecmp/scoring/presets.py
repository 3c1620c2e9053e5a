"""The published conventions, a row for each."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from framecmp.errors import InputError, LexiconError
from framecmp.items import counting as by
from framecmp.items.counting import Counting, MeasuredPair, measured
from framecmp.items.reduced import Reduce
from framecmp.lexicon import Lexicon, Units
from framecmp.model import FE, FRAME, TARGET
from framecmp.pairing.pair import Pair
from framecmp.scoring.matching import CORE_FE, NONCORE_FE

NOTHING, TARGETS, FRAMES = "nothing", "targets", "frames"


class Preset(NamedTuple):
    source: str
    given: str  # What the system is assumed to have been given.
    counts: str  # One line on how it counts, which `framecmp metrics` prints.
    counting: Counting | None = None  # None for the presets of the Perl scorer, which only set `options`.
    kinds: tuple[str, ...] = (FE,)
    unknown_role: str | None = None  # What a role weighs as if the lexicon lacks it. If None, all items weigh 1.
    accuracy: bool = False
    ambiguous_only: bool = False
    all_sentences: bool = False
    gold_format: str | None = None  # If set, `metrics` shows the preset only for a gold in this format.
    options: Mapping[str, object] = {}

    def reducer(
        self, lexicon: Lexicon | None, measure: Callable[[Pair], MeasuredPair] = measured, with_frames: bool = True
    ) -> Reduce:
        """Return the function that makes a pair's items. Reports need frames that weigh 0, to group the roles."""
        counting = self.counting
        assert counting is not None
        if lexicon is None or not self.ambiguous_only:
            return lambda pair: counting.reduce(measure(pair), with_frames)
        if not (units := lexicon.frames_of_unit):
            raise LexiconError(f"{lexicon.name}: the lexicon lists no lexical units, which this preset needs")
        return lambda pair: counting.reduce(_ambiguous(measure(pair), units), with_frames)


def _ambiguous(found: MeasuredPair, units: Units) -> MeasuredPair:
    """Keep the gold's frames whose lexical unit is in several frames."""
    for each in found.gold:
        if not each.written.lu:
            problem = f'this {each.frame} has no lexical unit, which the preset needs; in jsonl it is "lu"'
            raise InputError(found.pair.sentence.file, each.written.line, problem)
    return found._replace(gold=[each for each in found.gold if len(units.get(each.written.lu.lower(), ())) > 1])


_SESAME, _HARTMANN, _LIN, _LOME = "open-sesame", "Hartmann et al. 2017", "Lin et al. 2021", "LOME"
_FST, _CFN = "frame-semantic-transformer", "Chinese shared task"
_FIRST, _REPEATED = (by.first_on_each_target,), (by.once_for_each_target_piece,)
_ONE_EACH = Counting(adjustments=(by.as_many_as_the_gold,))
_PIECES = Counting(roles=by.each_piece)

# fmt: off
PRESETS = {
    "sesame-targets": Preset(
        _SESAME, NOTHING, "each word in a target, once", Counting(by.target_words), (TARGET,)),
    "lin-targets": Preset(
        _LIN, NOTHING, "each target, once", Counting(by.targets, adjustments=_FIRST), (TARGET,)),
    "lome-targets": Preset(
        _LOME, NOTHING, "each target, in all sentences", Counting(by.targets), (TARGET,), all_sentences=True),
    "lin-frames": Preset(
        _LIN, NOTHING, "the first frame on each target", Counting(adjustments=_FIRST), (FRAME,)),
    "lome-frames": Preset(
        _LOME, NOTHING, "each frame, in all sentences", Counting(), (FRAME,), all_sentences=True),
    "lin-roles": Preset(
        _LIN, NOTHING, "each piece of a role; the system's touching ones joined",
        Counting(roles=by.each_piece, system_roles=by.touching_joined, adjustments=_FIRST)),
    "lome-roles": Preset(
        _LOME, NOTHING, "each piece of a role of a frame, on whichever target",
        Counting(roles=by.each_piece, role_key=by.any_target), all_sentences=True),
    "lome-all": Preset(
        _LOME, NOTHING, "each frame, and each piece of a role", _PIECES, (FRAME, FE), all_sentences=True),
    "semeval07": Preset(
        "SemEval-2007", NOTHING, "legacy rules, with partial credit and entities",
        options={"rules": "legacy", "partial": True}),
    "semafor": Preset(
        "SEMAFOR", NOTHING, "legacy rules, exact, without entities", options={"rules": "legacy", "no_entities": True}),
    "frame-id": Preset(
        _HARTMANN, TARGETS, "accuracy of frames", _ONE_EACH, (FRAME,), accuracy=True),
    "frame-id-ambiguous": Preset(
        _HARTMANN, TARGETS, "accuracy of frames, on ambiguous lexical units", _ONE_EACH, (FRAME,),
        accuracy=True, ambiguous_only=True),
    "fst-frames": Preset(
        _FST, TARGETS, "accuracy of frames, once for each piece of the target",
        Counting(adjustments=(by.as_many_as_the_gold, *_REPEATED)), (FRAME,), accuracy=True),
    "cfn-roles": Preset(
        _CFN, TARGETS, "each piece of a role, once, whatever the frame",
        Counting(roles=by.each_piece, adjustments=(by.roles_of_targets,)), all_sentences=True, gold_format="cfn"),
    "cfn-spans": Preset(
        _CFN, TARGETS, "each character in any role, once, whatever the frame",
        Counting(roles=by.each_character, adjustments=(by.roles_of_targets,)), all_sentences=True, gold_format="cfn"),
    "sesame-args": Preset(
        _SESAME, FRAMES, "each role with its exact pieces; core weights",
        Counting(roles=by.set_of_pieces), unknown_role=NONCORE_FE),
    "span-args": Preset(
        "AGED", FRAMES, "each piece of a role; core weights", _PIECES, unknown_role=NONCORE_FE),
    "scaffold-args": Preset(
        "Syntactic scaffold", FRAMES, "joined pieces, where the gold has roles; core weights",
        Counting(roles=by.touching_joined, adjustments=(by.without_roleless,)), unknown_role=NONCORE_FE),
    "llm-args": Preset(
        "Devasier et al. 2025", FRAMES, "each role by the text of its last piece",
        Counting(roles=by.last_piece, role_key=by.same_text)),
    "fst-args": Preset(
        _FST, FRAMES, "each piece of a role by its text; core weights",
        Counting(roles=by.each_piece, role_key=by.same_text, adjustments=_REPEATED), unknown_role=CORE_FE),
    "semafor-args": Preset(
        "SEMAFOR", FRAMES, "legacy rules, exact, arguments only",
        options={"rules": "legacy", "no_entities": True, "only": "arguments"}),
}
# fmt: on
