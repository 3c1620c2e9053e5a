"""Dependency trees in CoNLL-U."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from framecmp import limits
from framecmp.files.source import Source
from framecmp.files.tables import split_tabs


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


def read(source: Source) -> Iterator[Tree]:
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
            tree.words.append(
                TreeWord(form, upos, xpos, governor, relation.partition(":")[0].lower(), len(tree.tokens) - 1)
            )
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
