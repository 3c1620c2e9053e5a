"""The faults that show only in the scored sentences as a whole. Each stops the run, since its score would be wrong."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.analysis.given import check_replies_beside_gold
from framecmp.errors import InputError, LexiconError
from framecmp.formats.quoted_text import lemma_of
from framecmp.formats.tokens import splits_word
from framecmp.items.reduced import TextSurface, end_of
from framecmp.model import ENTITY, FE, FRAME, Annotation, Item, Quote, Quoted, SpanSentence
from framecmp.notices import quote
from framecmp.pairing.repeats import check_entities_count_once
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.run import Run

_LARGEST_SHARE_OF_LEMMAS = 0.05
_SMALLEST_SHARE_KNOWN = 0.97


def check(run: Run) -> None:
    """Raise `InputError`, or `LexiconError` for the wrong lexicon."""
    if run.by_kind[ENTITY].gold:
        check_entities_count_once(each.pair for each in run.scored)
    if not run.sides.system.graphs or not run.sides.gold.graphs:
        _check_quoted_targets(run)
        check_replies_beside_gold(run)
        _check_ends(run)
    _check_found_lexicon(run)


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


def quoted_targets(sentence: object) -> Iterator[tuple[Annotation, Quoted]]:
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
        for annotation, quoted in quoted_targets(system) if system_quotes else ():
            quotes += bool(quoted.target)
            only = quoted.target[0] if len(quoted.target) == 1 else None
            if not quoted.target and not quoted.is_certain:
                by_unit.append((system.file, annotation.line))
            elif isinstance(only, Quote) and _is_no_quote(only, annotation, system, gold):
                lemmas.append((system.file, annotation.line, only.text))
        for annotation, quoted in () if system_quotes or run.sides.side_by_side else quoted_targets(gold):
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
