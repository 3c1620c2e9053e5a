"""Where a sentence's words start and end: token numbers and tags as character offsets, and word boundaries."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate

from framecmp import limits
from framecmp.files.source import Source
from framecmp.formats.format import check_labels, new_sentence
from framecmp.model import Annotation, Range, Span, SpanSentence
from framecmp.notices import plural, quote

_FIRST, _LATER = ("B-", "S-", "U-"), ("I-", "E-", "L-")  # The tags of a span's first token, and of its others.
# Thai, Lao, Tibetan, Myanmar, Khmer, kana and Han.
_UNSPACED = "[\u0e00-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff]"
_LONGER_THAN_A_WORD = 20
# Letters and digits, but not those of scripts that set no space between words: Thai to Khmer, and East Asian.
_SPACED_SCRIPT = r"[^\W_\u0e00-\u109f\u1780-\u17ff\u2e80-\ud7ff\uf900-\U0003ffff]+"


def splits_word(text: str, offset: int) -> bool:
    """Whether the offset lies between two letters or digits of a script that uses spaces."""
    around = text[offset - 1 : offset + 1] if 0 < offset < len(text) else ""
    return around.isalnum() and (around.isascii() or bool(re.fullmatch(_SPACED_SCRIPT, around)))


def is_unspaced(text: str, boundaries: list[int]) -> bool:
    """Whether the text is written without spaces between words. `boundaries` are offsets known to lie between words."""
    if text.isascii():
        return False
    return bool(re.search(f"{_UNSPACED}{{{_LONGER_THAN_A_WORD}}}", text)) or any(
        re.fullmatch(f"{_UNSPACED}{{2}}", text[at - 1 : at + 1]) for at in boundaries
    )


class Tokens:
    """The tokens of one sentence. Its text is the tokens joined by spaces.

    It counts the pieces that it hands out for labels, so a sentence is refused as soon as it has one too many.
    """

    def __init__(self, forms: Sequence[str], source: Source, line: int) -> None:
        self.forms = forms
        self.text = " ".join(forms)
        self.source, self.line = source, line
        self._starts = list(accumulate((len(form) + 1 for form in forms), initial=0))
        self._labels = 0

    def sentence(self, annotations: Iterable[Annotation] = (), id: str = "") -> SpanSentence:
        return new_sentence(self.source, self.line, self.text, annotations, id)

    def word(self, position: int) -> Range:
        """Return the characters of one token, without counting a label."""
        return self._starts[position], self._starts[position + 1] - 1

    def piece(self, first: int, last: int, line: int = 0) -> Range:
        """Return a label's characters, from its first token to its last. Pass `line` if it has one of its own."""
        line = line or self.line
        if first > last:
            raise self.source.error(line, f"the span at token {first} ends before it starts; correct it")
        if first < 0 or last >= len(self.forms):
            raise self.source.error(line, f"{self.outside(first if first < 0 else last)}; correct the offset")
        self._labels += 1
        # Only the first label past the limit is reported, since `validate` reads on after an error.
        if self._labels == limits.SENTENCE_LABELS + 1:
            check_labels(self.source, line, self._labels)
        return self._starts[first], self._starts[last + 1] - 1

    def outside(self, position: int) -> str:
        """Say that the sentence has no token of this number."""
        return f"token {position} is outside its sentence, which has {plural(len(self.forms), 'token')}, counted from 0"

    def span(self, positions: Iterable[int], line: int = 0) -> Span:
        """Return the characters of these tokens, as one piece for each run of neighbours."""
        runs: list[list[int]] = []
        for position in sorted(set(positions)):
            if runs and runs[-1][1] == position - 1:
                runs[-1][1] = position
            else:
                runs.append([position, position])
        return [self.piece(first, last, line) for first, last in runs]


def role_runs(tags: Iterable[tuple[int, str]], source: Source) -> list[tuple[str, int, int]]:
    """Take each token's line and its BIO, BIOES or BILOU tag. Return each role with its first and last token."""
    runs: list[tuple[str, int, int]] = []
    open_role = ""
    for position, (line, tag) in enumerate(tags):
        prefix, role = tag[:2], tag[2:]
        if prefix in _LATER and role and role == open_role:
            runs[-1] = role, runs[-1][1], position
        elif role and (prefix in _FIRST or prefix in _LATER):
            if prefix in _LATER:
                problem = f"broken BIO sequence: {tag} does not follow B-{role} or I-{role}"
                source.flaw(line, problem, f"{prefix} tags without a B- tag, each read as the start of a span")
            runs.append((role, position, position))
        elif tag not in ("O", "_"):
            source.fault(line, f"expected O, or a role after B-, I-, E-, S-, L- or U-, found {quote(tag)}")
        open_role = role if prefix in ("B-", "I-") else ""
    return runs
