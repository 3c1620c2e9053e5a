"""What shows only in the scored sentences as a whole.

A fault stops the run, since its score would be wrong. A warning tells a fact that a right score does not show.
Every run is checked, so a check reads `run.names` where it can, and stops as soon as it knows its answer.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from framecmp.errors import InputError, LexiconError
from framecmp.formats.quoted_text import lemma_of
from framecmp.formats.tokens import splits_word
from framecmp.items.reduced import WordSurface
from framecmp.items.spans import characters
from framecmp.model import ANY_ROLE, ENTITY, FE, FRAME, NO_FRAME, Annotation, Extent, Quote, Quoted, SpanSentence
from framecmp.notices import Notices, plural, quote, shorten
from framecmp.pairing.pair import Pair, annotations_of
from framecmp.pairing.repeats import check_entities_count_once
from framecmp.scoring.guesses import guess_warnings
from framecmp.scoring.matching import CORE_FE, NONCORE_FE
from framecmp.scoring.presets import FRAMES, NOTHING, PRESETS, TARGETS
from framecmp.scoring.run import Name, Run

Frames = set[tuple[str, Extent]]  # Each is a frame and its target.

_LARGEST_SHARE_OF_LEMMAS = 0.05
_SMALLEST_SHARE_KNOWN = 0.97
_DIFFERING_PERCENT = 1  # A few sentences may differ in a system that was given its targets, as tokenisers do.
_TOO_MANY_FOR_CHANCE = 100  # No system finds so many targets without one mistake.
_MOSTLY = 10  # One count must be this many times the other.
_MANY = 0.05
_EXAMPLES = 3
_NOT_FOUND = "quoted targets that are not in their sentence, and so wrong"
_NO_SUCH_UNIT = "frames whose lexical unit no gold target of the sentence has, and so wrong"
_PICKED = "quoted targets that occur more than once in their sentence, where the first free one was taken\n"
_IN_GOLD = "To be sure, give the gold's targets as offsets"
_IN_SYSTEM = "To be sure, give offsets, or give each row an ID of its own and pass --pair-by id"


def checked(run: Run) -> list[str]:
    """Return all warnings of a run. Raise `InputError` or `LexiconError` if its score would be wrong."""
    if run.by_kind[ENTITY].gold:
        check_entities_count_once(each.pair for each in run.scored)
    quoted = list(_quoted_targets(run))
    _check_quoted_targets(quoted, run)
    _check_replies_beside_gold(run)
    _check_ends(run)
    _check_found_lexicon(run)
    return [
        *run.notices.lines(),
        *guess_warnings(run.scored, run.total),
        *_doubtful_targets(quoted, run),
        *_usual_traps(run),
        *_no_names_at_all(run),
        *unknown_names(run),
        *_assumption_warnings(run),
        *([] if run.scored else ["no sentence was scored, so the zeros mean nothing"]),
    ]


def _check_ends(run: Run) -> None:
    """Stop if most targets or roles of just one side end inside a word. A model quotes, and counts no offsets."""
    if run.asked or not run.scored or isinstance(run.scored[0].surface, WordSurface):
        return
    for kind, noun in (FRAME, "targets"), (FE, "roles"):
        # An item with no role's name is one character, under the preset that counts those.
        *totals, equal = (
            sum(n for name, n in side.items() if name[0] == kind and name[2] != ANY_ROLE) for side in run.names
        )
        gold, system = (_ending_inside_words(run, kind, side, totals[side] / 2 - equal) for side in (0, 1))
        if all(totals) and bool(gold) != bool(system) and (example := gold or system):
            file, line, words = example
            problem = (
                f"most {noun} of the {'gold' if gold else 'system'} end inside a word, such as {quote(words)} here, "
                "and the other side's do not. Count its offsets as its format says; in jsonl, the end is the first "
                "character after the span"
            )
            raise InputError(file, line, problem)


def _ending_inside_words(run: Run, kind: str, side: int, needed: float) -> tuple[str, int, str] | None:
    """Return the file, line and words of a side's first item that ends inside a word, if most of them do.

    `side` is 0 for the gold. An item that both sides have ends in the right place. If `needed` others do too,
    that is half of all.
    """
    first = None
    for scored in run.scored:
        if needed <= 0:
            return None
        own, other = (scored.system_items, scored.gold_items) if side else (scored.gold_items, scored.system_items)
        for item in (item for item in own if item.kind == kind and item not in other):
            surface, extent = scored.surface, item.filler if kind == FE else item.target
            if not splits_word(surface.text, max((end for _, end in surface.ranges(extent)), default=0)):
                needed -= 1
            elif not first:
                sentence = (scored.pair.system if side else scored.pair.gold) or scored.pair.sentence
                first = sentence.file, sentence.line, surface.words(extent)
    return first if needed > 0 else None


def _check_replies_beside_gold(run: Run) -> None:
    """Stop if the system is only the gold with a reply added to each record.

    Such records look like a parser's output that keeps its replies, but their frames are no prediction.
    """
    first, has_roles, has_own_roles = None, False, False
    for scored in run.scored:
        system = scored.pair.system
        if isinstance(system, SpanSentence) and system.has_reply and isinstance(gold := scored.pair.gold, SpanSentence):
            first = first or system
            golds, systems = (
                {(each.frame, *each.target): set(each.labels) for each in side.annotations} for side in (gold, system)
            )
            if not systems.keys() <= golds.keys():
                return
            has_roles |= any(systems.values())
            has_own_roles |= any(roles != golds[frame] for frame, roles in systems.items())
    if first and not (has_roles and has_own_roles):
        problem = (
            'these records hold a "response", and their frames only repeat the gold. To score the responses, pass '
            "--ask roles, --ask frames or --ask all. If the frames are your predictions, pass --system-fields response="
        )
        raise InputError(first.file, first.line, problem)


_QuotedTarget = tuple[Pair, SpanSentence, Annotation, Quoted]


def _quoted_targets(run: Run) -> Iterator[_QuotedTarget]:
    """Yield the system's frames whose target has no offsets. In a sentence in which it has none, yield the gold's."""
    for scored in run.scored:
        gold, system = scored.pair.gold, scored.pair.system
        side = system if isinstance(system, SpanSentence) and system.has_quoted_targets else system and gold
        if isinstance(side, SpanSentence) and side.has_quoted_targets and not side.read_on_text:
            yield from ((scored.pair, side, each, each.quoted) for each in side.annotations if each.quoted)


def _check_quoted_targets(found: Iterable[_QuotedTarget], run: Run) -> None:
    """Stop if targets are given by a lexical unit that the gold cannot place, or as words that are no quotes."""
    quotes, lemmas, by_unit = 0, [], []
    for pair, side, annotation, quoted in found:
        if side is pair.system:
            quotes += bool(quoted.target)
            only = quoted.target[0] if len(quoted.target) == 1 else None
            if not quoted.target and not quoted.is_certain:
                by_unit.append((side.file, annotation.line))
            elif isinstance(only, Quote) and _is_no_quote(only, annotation, side.text, annotations_of(pair.gold)):
                lemmas.append((side.file, annotation.line, only.text))
        elif not (quoted.target or run.sides.side_by_side):
            problem = (
                'this gold frame has no "target", so the system\'s targets cannot be compared with it; give it one'
            )
            raise InputError(side.file, annotation.line, problem)
    if len(lemmas) > _LARGEST_SHARE_OF_LEMMAS * quotes:
        file, line, text = lemmas[0]
        problem = (
            f"{len(lemmas)} of the {quotes} quoted targets look like lemmas or token numbers, not like words of their "
            f"sentence; the first is {quote(text)}. If they are lemmas or lexical units, name their key with "
            "--system-fields lu=KEY instead of target=KEY. Otherwise give character offsets"
        )
        raise InputError(file, line, problem)
    if by_unit and not any(frame.lu for each in run.scored for frame in annotations_of(each.pair.gold)):
        problem = "this frame has a lexical unit and no target, but the gold names no lexical units; give its target"
        raise InputError(*by_unit[0], problem)


def _is_no_quote(target: Quote, annotation: Annotation, text: str, golds: list[Annotation]) -> bool:
    """Whether it is a number that the sentence lacks, or only the start of a gold target, as "walk" is of "walked"."""
    is_word = any(not splits_word(text, start) and not splits_word(text, end) for start, end in target.occurrences)
    if is_word or any(each.target == annotation.target for each in golds):
        return False
    lemma = lemma_of(target.text)
    forms = (text[slice(*piece)].lower() for each in golds for piece in each.target if not isinstance(piece, str))
    return target.text.isdecimal() or any(lemma and f.startswith(lemma) and f != target.text.lower() for f in forms)


def _doubtful_targets(found: Iterable[_QuotedTarget], run: Run) -> list[str]:
    """Count the quoted targets that could not be placed for certain."""
    notices = Notices()
    for pair, side, annotation, (target, _, is_certain) in found:
        place, is_own = f"{side.file}:{annotation.line}", side is pair.system
        if any(isinstance(piece, str) for piece in annotation.target):
            if not (is_own and is_certain and run.sides.side_by_side):
                notices.count(_NOT_FOUND if target else _NO_SUCH_UNIT, place)
        elif not is_certain and any(isinstance(each, Quote) and each.occurrences[1:] for each in target):
            notices.count(_PICKED + (_IN_SYSTEM if is_own else _IN_GOLD), place)
    return notices.lines()


def _annotated_pairs(run: Run) -> Iterator[tuple[Pair, Frames, Frames]]:
    """Yield each pair in which the gold has a frame, with the frames of both sides."""
    for scored in run.scored:
        if run.settings.span_preset:  # It may have dropped frames from the items.
            measure, sides = characters(scored.pair.sentence.text), map(annotations_of, scored.pair.spans)
            gold, system = ({(each.frame, measure(each.target)) for each in side if each.target} for side in sides)
        else:
            items = scored.gold_items, scored.system_items
            gold, system = ({(each.frame, each.target) for each in side if each.kind == FRAME} for side in items)
        if gold:
            yield scored.pair, gold, system


def _targets(frames: Frames) -> set[Extent]:
    return {target for _, target in frames}


def _usual_traps(run: Run) -> Iterator[str]:
    # Two files of semantic XML usually come from two converters, which were both given the frames.
    if run.total.f1 < 1 and not (run.settings.span_preset or run.settings.only or run.sides.system.graphs):
        are_equal = (gold == system for pair, gold, system in _annotated_pairs(run) if pair.system)
        if next(are_equal, False) and all(are_equal):
            yield "every target and frame equals the gold's; if they were given, count the rest with --only arguments"
    if (run.by_kind[CORE_FE].gold or run.by_kind[NONCORE_FE].gold) and all(name[0] != FE for name in run.names.system):
        yield "the gold has roles and the system has none; check with -v that they were read, or pass --only frames"
    are_apart: Counter[bool] = Counter()
    for _, gold, system in _annotated_pairs(run):
        are_apart[_targets(gold).isdisjoint(_targets(system))] += bool(system)
        if _MOSTLY * are_apart[False] >= len(run.scored):
            return
    if are_apart[True] > _MOSTLY * are_apart[False]:
        yield (
            "hardly any target of the system is one of the gold's; check with -v that its offsets count "
            "as its format says, in characters or tokens, with the end included or not"
        )


class GivenCounts(NamedTuple):
    """How the system's targets and frames compare with the gold's, in the sentences whose gold has a frame."""

    differing: dict[str, int]  # For TARGETS and FRAMES, the sentences in which the system has one that the gold lacks.
    sentences: int
    has_gold_targets: bool  # It has many targets, and they are exactly the gold's.

    def bears_out(self, given: str) -> bool:
        if given == NOTHING:
            return not self.has_gold_targets
        return 100 * self.differing[given] <= _DIFFERING_PERCENT * self.sentences


def given_counts(run: Run) -> GivenCounts:
    """A gold target that the system left unanswered is missed, and no sign that the others were not given."""
    pairs = [(pair.number, gold, system) for pair, gold, system in _annotated_pairs(run)]
    targets = [(number, _targets(gold), _targets(system)) for number, gold, system in pairs]
    differing = {
        given: len({number for number, gold, system in found if not system <= gold})
        for given, found in ((TARGETS, targets), (FRAMES, pairs))
    }
    is_exact = all(gold == system for _, gold, system in targets)
    has_many = sum(len(system) for _, _, system in targets) >= _TOO_MANY_FOR_CHANCE
    return GivenCounts(differing, len({number for number, _, _ in pairs}), is_exact and has_many)


def _assumption_warnings(run: Run) -> Iterator[str]:
    """Warn if the system does not seem to have been given what the run's preset assumes."""
    given = PRESETS[run.settings.preset].given if run.settings.preset and not run.asked else None
    if given and not (found := given_counts(run)).bears_out(given):
        problem = "the system had to find the targets, but it has exactly the gold's"
        if given != NOTHING:
            sentences = plural(found.differing[given], "sentence")
            problem = f"the {given} were given, but the system's are not the gold's in {sentences}"
        yield f"this preset assumes that {problem}; `framecmp metrics` shows which presets suit it"


def _check_found_lexicon(run: Run) -> None:
    """Nobody chose a lexicon from the environment or from NLTK, so it may be of another release than the gold."""
    if not (run.lexicon and run.lexicon.was_found and run.weights.coreness is not None and run.settings.counts_roles):
        return
    roles = {name: count for name, count in _names(run.names.gold).items() if name[1]}
    unknown = sorted(_unknown(roles, run))
    lacking, total = sum(roles[name] for name in unknown), sum(roles.values())
    if total - lacking < _SMALLEST_SHARE_KNOWN * total:
        raise LexiconError(
            f"{run.lexicon.name}: this lexicon was found without being named, and lacks {lacking} of the gold's "
            f"{total} FEs, such as {quote('.'.join(unknown[0]))}. "
            "Name the gold's release with --framenet PATH, or pass --uniform"
        )


def _names(counts: Mapping[Name, int]) -> dict[tuple[str, str], int]:
    """Count the frames and FEs by their frame and their FE's name, which is "" for a frame."""
    return {(frame, role): n for (kind, frame, role, never), n in counts.items() if kind in (FRAME, FE) and not never}


def _unknown(names: Iterable[tuple[str, str]], run: Run) -> set[tuple[str, str]]:
    known = run.lexicon.frames if run.lexicon else {}
    return {(frame, role) for frame, role in names if frame not in known or (role and role not in known[frame])}


def _no_names_at_all(run: Run) -> Iterator[str]:
    """A preset often needs no lexicon, so a wrong column would get no other warning."""
    system = _names(run.names.system) if run.settings.span_preset else {}
    strange = _unknown(system, run).difference(_names(run.names.gold)) if system else set()
    for level, of_roles in ("frame", False), ("FE", True):
        names = sorted(name for name in system if bool(name[1]) == of_roles and name[0] != NO_FRAME)
        if sum(name not in strange for name in names) < _MANY * len(names):
            yield (
                f"hardly any {level} name of the system is one that the gold or the lexicon has "
                f"({_examples(names)}); check that the right key or column is read"
            )
            return


def unknown_names(run: Run) -> Iterator[str]:
    gold, system = _names(run.names.gold), _names(run.names.system)
    # The unknown names in a model's answers have a warning of their own.
    if run.weights.coreness is None or not (unknown := sorted(_unknown(gold if run.asked else gold | system, run))):
        return
    frames, in_gold = sum(not role for _, role in unknown), len(gold.keys() & unknown)
    counted = [plural(n, f"{kind} name") for n, kind in ((frames, "frame"), (len(unknown) - frames, "FE")) if n]
    if in_gold and in_gold >= _MANY * len(gold):
        advice = "The gold has many, so --framenet probably names another release"
    elif len(unknown) >= _MANY * len(system):
        advice = "The system has many; was it trained on the release that --framenet names?"
    else:
        advice = "Check --framenet" if in_gold else "Only the system has them"
    yield (
        f"not in the lexicon: {' and '.join(counted)} ({_examples(unknown)}); "
        f"such FEs weigh {run.weights.of_unknown:g}. {advice}"
    )


def _examples(names: list[tuple[str, str]]) -> str:
    written = [shorten(".".join(filter(None, name))) for name in names[:_EXAMPLES]]
    return ", ".join(written) + (", ..." if len(names) > _EXAMPLES else "")
