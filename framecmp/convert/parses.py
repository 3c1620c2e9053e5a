"""Heads from dependency trees in CoNLL-U."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from framecmp import limits
from framecmp.assignment import by_key
from framecmp.convert.head_finder import FindHeads, Heads
from framecmp.convert.words import overlapping
from framecmp.errors import InputError
from framecmp.files.source import Source
from framecmp.files.tables import split_tabs
from framecmp.graph.sentence import AnySentence
from framecmp.model import Range
from framecmp.notices import quote
from framecmp.pairing.texts import align, comparable, joined_ranges

_FUNCTION_RELATIONS = frozenset(["case", "mark", "aux", "cop", "det", "cc", "fixed", "expl"])
_PASSED_OVER = frozenset(["case", "mark", "aux", "cop"])
_OBJECTS_OF_PREPOSITIONS = frozenset(["pobj", "pcomp"])  # In schemes other than UD.


class TreeWord(NamedTuple):
    form: str
    upos: str
    xpos: str
    head: int  # A position, or -1 for the root.
    relation: str  # Without its subtype.
    token: int  # The position in `Tree.tokens` of the token that it is part of.


class Tree(NamedTuple):
    tokens: list[str]  # As written: "del" is one token and two words.
    words: list[TreeWord]


def read_conllu(source: Source) -> Iterator[Tree]:
    # Not by the conllu package, whose errors name no line.
    tree = Tree([], [])
    lines: list[int] = []
    token_ends = 0
    for line, text in source.lines():
        if text.startswith("#"):
            continue
        columns = [column.strip() for column in split_tabs(text)]
        if len(columns) != 10:
            raise source.error(line, f"expected CoNLL-U's 10 tab-separated columns, found {len(columns)}")
        number, form, _, upos, xpos, _, head, relation, _, _ = columns
        if "." in number:
            continue
        first, dash, last = number.partition("-")
        position = source.integer(first, line, "the word number")
        if position == 1 and tree.words:
            yield _checked(tree, lines, source)
            tree, lines, token_ends = Tree([], []), [], 0
        if position != len(tree.words) + 1 or position > limits.SENTENCE_WORDS:
            raise source.error(line, f"expected word {len(tree.words) + 1}, of {limits.SENTENCE_WORDS:,} at most")
        if position > token_ends:
            tree.tokens.append(form)
            token_ends = source.integer(last, line, "the token's last word") if dash else position
        if not dash:
            governor = source.integer(head, line, "the head") - 1
            relation = relation.partition(":")[0].lower()
            tree.words.append(TreeWord(form, upos, xpos, governor, relation, len(tree.tokens) - 1))
            lines.append(line)
    if tree.words:
        yield _checked(tree, lines, source)


def _checked(tree: Tree, lines: list[int], source: Source) -> Tree:
    """Return the tree, after checking that the heads lead from every word to the root."""
    rooted = {-1}
    for position in range(len(tree.words)):
        path = set()
        while position not in rooted:
            path.add(position)
            head = tree.words[position].head
            if head in path or not -1 <= head < len(tree.words):
                raise source.error(lines[position], f"the head {head + 1} does not lead to the root; mend the tree")
            position = head
        rooted |= path
    return tree


class Parses:
    """The trees of a CoNLL-U file, found by their text."""

    def __init__(self, source: Source) -> None:
        self._name = source.name
        self._trees: dict[str, Tree] = {}
        self._by_folded_text: dict[str, Tree] = {}
        digest = hashlib.sha256()
        for tree in read_conllu(source):
            text = " ".join(tree.tokens)
            self._trees.setdefault(comparable(text), tree)
            self._by_folded_text.setdefault(comparable(text, True), tree)
            digest.update(ascii([tree.tokens, [word[3:] for word in tree.words]]).encode())
        if not self._trees:
            raise source.error(1, "the file holds no tree; --parses takes CoNLL-U")
        self.fingerprint = digest.hexdigest()[:8]

    def tree(self, sentence: AnySentence) -> PlacedTree | None:
        """Return the sentence's tree. Only a sentence without frames may lack one."""
        text = sentence.text
        tree = self._trees.get(comparable(text))
        if tree is None and sentence.traits.lossy_forms:
            tree = self._by_folded_text.get(comparable(text, True))
        alignment = tree and align(" ".join(tree.tokens), text, onto_lossy=sentence.traits.lossy_forms)
        if tree and alignment:
            return PlacedTree(tree.words, [alignment.carry(*token) for token in joined_ranges(tree.tokens)])
        if sentence.has_frames:
            problem = f"{self._name} has no tree for {quote(text)}; parse it too, or drop --parses"
            raise InputError(sentence.file, sentence.line, problem)
        return None


class PlacedTree(NamedTuple):
    """A tree whose tokens are ranges of a sentence's text."""

    tree: list[TreeWord]
    tokens: list[Range]

    def words(self) -> list[Range]:
        """Two tokens may come from one character, as ' and ' from a double quote."""
        words: list[Range] = []
        for start, end in self.tokens:
            if (start := max(start, words[-1][1] if words else 0)) < end:
                words.append((start, end))
        return words

    def head_finder(self, words: list[Range]) -> FindHeads:
        covers = [overlapping(words, *self.tokens[word.token]) for word in self.tree]

        def find(positions: Sequence[int]) -> Heads:
            filler = set(positions)
            inside = {at: shared for at, cover in enumerate(covers) if (shared := filler.intersection(cover))}
            if not inside:
                return Heads([positions[-1]], False)
            heads = self._heads(list(inside))
            passed = any(self.tree[at].head in heads and self.tree[at].relation in _PASSED_OVER for at in inside)
            return Heads(sorted({max(inside[at]) for at in heads}), passed or len(heads) > 1)

        return find

    def _heads(self, inside: list[int]) -> set[int]:
        tree, within = self.tree, set(inside)
        children = by_key((tree[at].head if tree[at].head in within else -1, at) for at in inside)

        def rank(root: int) -> tuple[bool, bool, int, int]:
            """Prefer a content word, then the largest subtree, then the last word, as in "North Korean"."""
            subtree = [root]
            for at in subtree:
                subtree += children.get(at, [])
            return tree[root].relation != "punct", tree[root].relation not in _FUNCTION_RELATIONS, len(subtree), root

        top = max(children[-1], key=rank)
        heads = [top]
        if tree[top].relation == "conj":
            heads = [at for at in children[-1] if tree[at].relation == "conj" and tree[at].head == tree[top].head]
        found = set()
        for at in heads:
            objects = [c for c in children.get(at, []) if tree[c].relation in _OBJECTS_OF_PREPOSITIONS]
            heads += objects + [child for child in children.get(at, []) if tree[child].relation == "conj"]
            if not objects:
                found.add(at)
        return found
