"""Warnings. Each tells a fact about the input that the score does not show. The score is right as it is defined."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from framecmp.analysis.checks import check, quoted_targets
from framecmp.analysis.given import assumption_warnings
from framecmp.model import FE, FRAME, NO_FRAME, Items, Quote, SpanSentence
from framecmp.notices import Notices, plural, shorten
from framecmp.scoring.guesses import guess_warnings
from framecmp.scoring.run import Run
from framecmp.scoring.weights import CORE_FE, NONCORE_FE

Name = tuple[str, str]  # A frame and one of its FEs, or a frame and "".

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
    check(run)
    found = (warning for warnings_of in _WARNINGS for warning in warnings_of(run))
    return [
        *run.notices.lines(),
        *found,
        *([] if run.scored else ["no sentence was scored, so the zeros mean nothing"]),
    ]


def _doubtful_targets(run: Run) -> list[str]:
    """Count the quoted targets that could not be placed for certain. The gold's matter if the system has offsets."""
    notices = Notices()
    for scored in () if run.sides.gold.graphs and run.sides.system.graphs else run.scored:
        gold, system = scored.pair.gold, scored.pair.system
        is_own = isinstance(system, SpanSentence) and system.has_quoted_targets
        sentence, advice = (system, _IN_SYSTEM) if is_own else (system and gold, _IN_GOLD)
        for annotation, quoted in quoted_targets(sentence):
            place = f"{sentence and sentence.file}:{annotation.line}"
            if is_own and quoted.is_certain and run.sides.side_by_side:
                continue
            if any(isinstance(piece, str) for piece in annotation.target):
                notices.count(_NOT_FOUND if quoted.target else _NO_SUCH_UNIT, place)
            elif not quoted.is_certain and any(
                isinstance(each, Quote) and each.occurrences[1:] for each in quoted.target
            ):
                notices.count(_PICKED + advice, place)
    return notices.lines()


def _frames_in(items: Items) -> set[tuple[str, object]]:
    return {(item.frame, item.target) for item in items if item.kind == FRAME}


def _annotated_pairs(run: Run) -> Iterator[tuple[set[tuple[str, object]], set[tuple[str, object]]]]:
    """Yield the frames and targets of both sides, for each sentence that both have and in which the gold has any."""
    for each in run.scored:
        if each.pair.system and (gold := _frames_in(each.gold_items)):
            yield gold, _frames_in(each.system_items)


def _frames_seem_given(run: Run) -> Iterator[str]:
    # Two files of semantic XML usually come from two converters, which were both given the frames.
    if run.settings.span_preset or run.settings.only or run.sides.system.graphs:
        return
    are_equal = (gold == system for gold, system in _annotated_pairs(run))
    if run.total.f1 < 1 and next(are_equal, False) and all(are_equal):
        yield "every target and frame equals the gold's; if they were given, count the rest with --only arguments"


def _no_roles(run: Run) -> Iterator[str]:
    has_roles = any(item.kind == FE for each in run.scored for item in each.system_items)
    if not has_roles and any(run.by_kind[kind].gold for kind in (CORE_FE, NONCORE_FE)):
        yield "the gold has roles and the system has none; check with -v that they were read, or pass --only frames"


def _no_shared_target(run: Run) -> Iterator[str]:
    shared = apart = 0
    for gold, system in _annotated_pairs(run):
        if system:
            is_apart = {target for _, target in gold}.isdisjoint(target for _, target in system)
            shared, apart = shared + (not is_apart), apart + is_apart
        if _MOSTLY * shared >= len(run.scored):
            return
    if apart > _MOSTLY * shared:
        yield (
            "hardly any target of the system is one of the gold's; check with -v that its offsets count "
            "as its format says, in characters or tokens, with the end included or not"
        )


def _names(sides: Iterable[Items]) -> set[Name]:
    return {
        (item.frame, item.name)
        for items in sides
        for item in items
        if item.kind in (FRAME, FE) and not item.never_matches
    }


def _unknown(names: set[Name], run: Run) -> set[Name]:
    known = run.lexicon.frames if run.lexicon else {}
    return {(frame, role) for frame, role in names if frame not in known or (role and role not in known[frame])}


def _no_names_at_all(run: Run) -> Iterator[str]:
    """A preset often needs no lexicon, so a wrong column would get no other warning."""
    if not run.settings.span_preset:
        return
    system = _names(each.system_items for each in run.scored)
    strange = _unknown(system - _names(each.gold_items for each in run.scored), run)
    for level, of_roles in ("frame", False), ("FE", True):
        names = sorted(name for name in system if bool(name[1]) == of_roles and name[0] != NO_FRAME)
        if sum(name not in strange for name in names) < _MANY * len(names):
            yield (
                f"hardly any {level} name of the system is one that the gold or the lexicon has "
                f"({_examples(names)}); check that the right key or column is read"
            )
            return


def unknown_names(run: Run) -> Iterator[str]:
    if run.weights.coreness is None:
        return
    gold, system = _names(each.gold_items for each in run.scored), _names(each.system_items for each in run.scored)
    # The unknown names in a model's answers have a warning of their own.
    unknown = sorted(_unknown(gold if run.asked else gold | system, run))
    if not unknown:
        return
    frames = sum(not role for _, role in unknown)
    counted = [plural(n, f"{kind} name") for n, kind in ((frames, "frame"), (len(unknown) - frames, "FE")) if n]
    in_gold = len(gold.intersection(unknown))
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


def _examples(names: list[Name]) -> str:
    written = [shorten(".".join(filter(None, name))) for name in names[:_EXAMPLES]]
    return ", ".join(written) + (", ..." if len(names) > _EXAMPLES else "")


_WARNINGS: tuple[Callable[[Run], Iterable[str]], ...] = (
    lambda run: guess_warnings(run.scored, run.total),
    _doubtful_targets,
    _frames_seem_given,
    _no_roles,
    _no_shared_target,
    _no_names_at_all,
    unknown_names,
    assumption_warnings,
)
