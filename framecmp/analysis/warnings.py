"""What shows only in the scored sentences as a whole.

A fault stops the run, since its score would be wrong. A warning tells a fact that a right score does not show.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from framecmp.analysis.given import assumption_warnings, check_replies_beside_gold
from framecmp.errors import InputError, LexiconError
from framecmp.formats.quoted_text import lemma_of
from framecmp.formats.tokens import splits_word
from framecmp.items.reduced import TextSurface, end_of
from framecmp.model import ENTITY, FE, FRAME, NO_FRAME, Annotation, Item, Items, Quote, Quoted, SpanSentence
from framecmp.notices import Notices, plural, quote, shorten
from framecmp.pairing.repeats import check_entities_count_once
from framecmp.scoring.guesses import guess_warnings
from framecmp.scoring.matching import CORE_FE, NONCORE_FE, ScoredSentence
from framecmp.scoring.run import Run

Name = tuple[str, str]  # A frame and one of its FEs, or a frame and "".

_LARGEST_SHARE_OF_LEMMAS = 0.05
_SMALLEST_SHARE_KNOWN = 0.97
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
    has_spans = not (run.sides.system.graphs and run.sides.gold.graphs)
    if has_spans:
        _check_quoted_targets(run)
        check_replies_beside_gold(run)
        _check_ends(run)
    _check_found_lexicon(run)
    return [
        *run.notices.lines(),
        *guess_warnings(run.scored, run.total),
        *(_doubtful_targets(run) if has_spans else ()),
        *_frames_seem_given(run),
        *_no_roles(run),
        *_no_shared_target(run),
        *_no_names_at_all(run),
        *unknown_names(run),
        *assumption_warnings(run),
        *([] if run.scored else ["no sentence was scored, so the zeros mean nothing"]),
    ]


def _check_found_lexicon(run: Run) -> None:
    """Nobody chose a lexicon from the environment or from NLTK, so it may be of another release than the gold."""
    known = run.weights.coreness
    if not (run.lexicon and run.lexicon.was_found and known is not None and run.settings.counts_roles):
        return
    roles = [item for each in run.scored for item in each.gold_items if item.kind == FE and not item.never_matches]
    unknown = [item for item in roles if item.name not in known.get(item.frame, ())]
    if len(roles) - len(unknown) < _SMALLEST_SHARE_KNOWN * len(roles):
        raise LexiconError(
            f"{run.lexicon.name}: this lexicon was found without being named, and lacks {len(unknown)} of the gold's "
            f"{len(roles)} FEs, such as {quote(f'{unknown[0].frame}.{unknown[0].name}')}. "
            "Name the gold's release with --framenet PATH, or pass --uniform"
        )


def _check_ends(run: Run) -> None:
    """Stop if most targets or roles of just one side end inside a word. One that matches ends in the right place."""
    if run.asked:
        return  # A model quotes, and counts no offsets.
    inside: dict[tuple[str, str], list[tuple[ScoredSentence, Item]]] = {}
    for scored in run.scored:
        if isinstance(scored.surface, TextSurface):
            text = scored.surface.text
            for _, gold, system, _, _, _, _ in scored.matches:
                item = None if gold and system else gold or system
                if item and splits_word(text, end_of(item.filler if item.kind == FE else item.target)):
                    inside.setdefault((item.kind, "gold" if gold else "system"), []).append((scored, item))
    for kind, name in (FRAME, "targets"), (FE, "roles"):
        if (kind, "gold") not in inside and (kind, "system") not in inside:
            continue
        totals = {
            "gold": sum(item.kind == kind for each in run.scored for item in each.gold_items),
            "system": sum(item.kind == kind for each in run.scored for item in each.system_items),
        }
        mostly = [side for side, total in totals.items() if 2 * len(inside.get((kind, side), ())) > total]
        if len(mostly) == 1 and all(totals.values()):
            (scored, item), *_ = inside[kind, mostly[0]]
            sentence = (scored.pair.gold if mostly == ["gold"] else scored.pair.system) or scored.pair.sentence
            words = scored.surface.words(item.filler if kind == FE else item.target)
            problem = (
                f"most {name} of the {mostly[0]} end inside a word, such as {quote(words)} here, and the other side's "
                "do not. Count its offsets as its format says; in jsonl, the end is the first character after the span"
            )
            raise InputError(sentence.file, sentence.line, problem)


def _quoted_targets(sentence: object) -> Iterator[tuple[Annotation, Quoted]]:
    """Yield the frames whose target has no offsets."""
    if isinstance(sentence, SpanSentence) and not sentence.read_on_text:
        yield from ((each, each.quoted) for each in sentence.annotations if each.quoted)


def _check_quoted_targets(run: Run) -> None:
    """Stop if targets are given by a lexical unit that the gold cannot place, or as words that are no quotes."""
    quotes, lemmas, by_unit = 0, [], []
    for scored in run.scored:
        gold, system = scored.pair.spans
        if system is None:
            continue
        system_quotes = isinstance(system, SpanSentence) and system.has_quoted_targets
        for annotation, quoted in _quoted_targets(system) if system_quotes else ():
            quotes += bool(quoted.target)
            only = quoted.target[0] if len(quoted.target) == 1 else None
            if not quoted.target and not quoted.is_certain:
                by_unit.append((system.file, annotation.line))
            elif isinstance(only, Quote) and _is_no_quote(only, annotation, system, gold):
                lemmas.append((system.file, annotation.line, only.text))
        for annotation, quoted in () if system_quotes or run.sides.side_by_side else _quoted_targets(gold):
            if gold and not quoted.target:
                problem = 'this gold frame has no "target", so the system\'s targets cannot be compared with it'
                raise InputError(gold.file, annotation.line, f"{problem}; give it one")
    if len(lemmas) > _LARGEST_SHARE_OF_LEMMAS * quotes:
        file, line, text = lemmas[0]
        problem = (
            f"{len(lemmas)} of the {quotes} quoted targets look like lemmas or token numbers, "
            f"not like words of their sentence; the first is {quote(text)}. "
            "If they are lemmas or lexical units, name their key with --system-fields lu=KEY instead of "
            "target=KEY. Otherwise give character offsets"
        )
        raise InputError(file, line, problem)
    golds = (each.pair.gold for each in run.scored)
    if by_unit and not any(frame.lu for each in golds if isinstance(each, SpanSentence) for frame in each.annotations):
        problem = "this frame has a lexical unit and no target, but the gold names no lexical units; give its target"
        raise InputError(*by_unit[0], problem)


def _is_no_quote(target: Quote, annotation: Annotation, system: SpanSentence, gold: SpanSentence | None) -> bool:
    """Whether it is a number that the sentence lacks, or only the start of a gold target, as "walk" is of "walked"."""
    text, golds = system.text, gold.annotations if isinstance(gold, SpanSentence) else []
    if any(each.target == annotation.target for each in golds):
        return False
    if any(not splits_word(text, start) and not splits_word(text, end) for start, end in target.occurrences):
        return False
    if target.text.isdecimal():
        return True
    lemma = lemma_of(target.text)
    forms = (text[slice(*piece)].lower() for each in golds for piece in each.target if not isinstance(piece, str))
    return bool(lemma) and any(form.startswith(lemma) and form != target.text.lower() for form in forms)


def _doubtful_targets(run: Run) -> list[str]:
    """Count the quoted targets that could not be placed for certain. The gold's matter if the system has offsets."""
    notices = Notices()
    for scored in run.scored:
        gold, system = scored.pair.gold, scored.pair.system
        is_own = isinstance(system, SpanSentence) and system.has_quoted_targets
        sentence, advice = (system, _IN_SYSTEM) if is_own else (system and gold, _IN_GOLD)
        for annotation, quoted in _quoted_targets(sentence):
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
