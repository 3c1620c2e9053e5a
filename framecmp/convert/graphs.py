"""Build a semantic graph from span annotation."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.convert.fillers import Anchor, Fillers, FindHeads, content_of
from framecmp.convert.head_finder import head_finder
from framecmp.convert.parses import Parses, PlacedTree
from framecmp.convert.words import boundaries, cuts_a_word, given_tags, split_between_targets, split_words
from framecmp.errors import InputError
from framecmp.formats.tokens import is_unspaced
from framecmp.graph.phrases import ENTITY_PREFIX, ROOT_ID, Node
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.lexicon import Lexicon
from framecmp.model import Annotation, Range, Span, SpanSentence, bit_positions
from framecmp.notices import Notices
from framecmp.pairing.texts import joined_ranges

_UNTAGGED = "sentences without part-of-speech tags, whose heads were found by English function words (see --parses)"


class Converter:
    def __init__(self, lexicon: Lexicon | None, parses: Parses | None, notices: Notices) -> None:
        self._lexicon = lexicon
        self._parses = parses
        self._notices = notices

    def fillers(self, sentence: SpanSentence) -> Fillers:
        """Split the sentence into words, choose how to find heads, and note the frames that a filler can point to."""
        tree = self._parses.tree(sentence) if self._parses else None
        if not tree and sentence.has_frames and is_unspaced(sentence.text, boundaries(sentence)):
            problem = "this text has no spaces between its words, so heads cannot be found; pass trees with --parses"
            raise InputError(sentence.file, sentence.line, problem)
        words = split_between_targets(tree.words if tree else split_words(sentence.text), sentence)
        fillers = Fillers(sentence.text, words, self._head_finder(sentence, words, given_tags(words, sentence), tree))
        self._add_anchors(sentence, fillers)
        return fillers

    def fillers_for_words(self, sentence: SemanticSentence) -> Fillers:
        words = joined_ranges([word[1] for word in sentence.words])
        tree = self._parses.tree(sentence) if self._parses else None
        return Fillers(sentence.text, words, self._head_finder(sentence, words, [""] * len(words), tree))

    def _head_finder(
        self, sentence: AnySentence, words: list[Range], tags: list[str], tree: PlacedTree | None
    ) -> FindHeads:
        if tree:
            return tree.head_finder(words)
        if sentence.has_frames and not any(tags):
            self._notices.count(_UNTAGGED, sentence.place)
        text = sentence.text
        return head_finder([text[start:end] for start, end in words], tags)

    def _add_anchors(self, sentence: SpanSentence, fillers: Fillers) -> None:
        if self._lexicon is None or not self._lexicon.transparent_nouns:
            lack = f"{self._lexicon.name} lists none" if self._lexicon else "there is no lexicon"
            self._notices.add(f"no noun is transparent, since {lack}; name a whole release with --framenet")
        waiting = []
        for node, annotation, target in _frames(sentence, fillers):
            if content := content_of(annotation, fillers, self._lexicon):
                waiting.append((content.bit_count(), node, target, content))
            else:
                fillers.add_anchor(Anchor(node, target, target))
        # Innermost first, as in "half of a pile of books".
        for _, node, target, content in sorted(waiting):
            fillers.transparent[node] = content
            fillers.add_anchor(Anchor(node, target, fillers.head_words(content)))

    def convert(self, sentence: SpanSentence, number: int) -> SemanticSentence:
        builder = _GraphBuilder(sentence, self.fillers(sentence), self._notices)
        return SemanticSentence(
            file=sentence.file, line=sentence.line, id=str(number), words=builder.words, nodes=builder.build()
        )


def _frames(sentence: SpanSentence, fillers: Fillers) -> Iterator[tuple[str, Annotation, int]]:
    """Each frame's node, annotation and target words."""
    placed = [(a, target) for a in sentence.annotations if (target := fillers.cover(a.target))]
    for number, (annotation, target) in enumerate(placed, 1):
        yield f"p{number:02}", annotation, target


class _GraphBuilder:
    def __init__(self, sentence: SpanSentence, fillers: Fillers, notices: Notices) -> None:
        self.words = fillers.numbered_words()
        self._sentence = sentence
        self._fillers = fillers
        self._notices = notices
        self._frames = list(_frames(sentence, fillers))
        self._nodes: list[Node] = []  # All but the frames.
        self._phrases: dict[int, str] = {}
        self._entity_on: dict[int, str] = {}
        # A frame that stands twice on one target is written once, as transparent if either is.
        first: dict[tuple[str, int], str] = {}
        self._written_as = {
            node: first.setdefault((annotation.frame, target), node)
            for node, annotation, target in sorted(self._frames, key=lambda each: each[0] not in fillers.transparent)
        }

    def build(self) -> list[Node]:
        tops = [node for node, _, _ in self._frames if self._written_as[node] == node]
        merged: dict[str, list[tuple[str, Span]]] = {node: [] for node in tops}
        for node, annotation, _ in self._frames:
            merged[self._written_as[node]] += annotation.fillers()
        tops += self._entities()
        frames = [self._frame(node, a.frame, words, merged[node]) for node, a, words in self._frames if node in merged]
        for node, annotation, target in self._frames:
            if support := self._cover(annotation.supports, "supports"):
                own = node if self._fillers.frame_heads(target) == target else self._transparent_on(target)
                edge = {"Ref": self._ref(own, target), "SemHead": "True"}
                tops.append(self._add({"Supp": self._ids(support)}, [edge]))
        for annotation in self._sentence.annotations:
            self._cover(annotation.target, "frames")
        root = self._node({"ID": ROOT_ID, "label": "s"}, [{"Ref": node} for node in tops])
        return [root, *frames, *self._nodes]

    def _ref(self, node: str, target: int) -> str:
        """Return the ID of a node with this frame's head words. A frame that was merged into another may need one."""
        content = self._fillers.transparent.get(node)
        if content == self._fillers.transparent.get(self._written_as[node]):
            return self._written_as[node]
        marked = [{"Ref": self._filler(content), "SemHead": "True"}] if content else []
        return self._add({}, [{"Ref": self._ids(target)}, *marked])

    def _transparent_on(self, target: int) -> str:
        return next(node for node, _, own in self._frames if own == target and node in self._fillers.transparent)

    def _entities(self) -> list[str]:
        nodes = []
        entities = [(name, self._cover(span, "named entities")) for name, span in self._sentence.entities]
        for name, target in dict.fromkeys(entities):
            if not target:
                continue
            node = self._add({"Frame": ENTITY_PREFIX + name, "Target": self._ids(target), "Denoted": name}, [])
            nodes.append(node)
            # Fillers point only to one-word entities. A longer entity would change the filler's head words,
            # and a system that finds no entities would then lose the FE too.
            if target.bit_count() == 1:
                self._entity_on.setdefault(target.bit_length() - 1, node)
        return nodes

    def _frame(self, node: str, frame: str, target: int, fillers: list[tuple[str, Span]]) -> Node:
        attributes = {"ID": node, "Frame": frame, "Target": self._ids(target)}
        content = self._fillers.transparent.get(node)
        denoted, edges = [], {}
        for name, span in fillers:
            words = self._cover(span, "FEs")
            if not words:
                continue
            if words == target and name.replace(",", " ").split() == [name]:
                denoted.append(name)
            else:
                ref = self._ids(words) if words == target else self._filler(words)
                edges[name, ref] = {"FE": name, "Ref": ref, **({"SemHead": "True"} if words == content else {})}
        if content:
            attributes["Transparent"] = "True"
        if denoted:
            attributes["Denoted"] = ", ".join(dict.fromkeys(denoted))
        return self._node(attributes, list(edges.values()))

    def _filler(self, words: int) -> str:
        """Return the ID of the node for these words, adding a phrase if there is none yet."""
        if words not in self._phrases:
            heads = self._fillers.heads(words)
            refs = {position: self.words[position][0] for position in bit_positions(words)}
            for position in heads.positions:
                anchor = self._fillers.anchor(position, words)
                if anchor:
                    refs.update(dict.fromkeys(bit_positions(anchor.target), self._ref(anchor.node, anchor.target)))
                elif position in self._entity_on:
                    refs[position] = self._entity_on[position]
            marked = {refs[position] for position in heads.positions}
            mark = {"SemHead" if heads.semantic else "Head": "True"}
            edges = [{"Ref": ref, **(mark if ref in marked else {})} for ref in dict.fromkeys(refs.values())]
            self._phrases[words] = edges[0]["Ref"] if len(edges) == 1 else self._add({}, edges)
        return self._phrases[words]

    def _add(self, attributes: dict[str, str], edges: list[dict[str, str]]) -> str:
        node = f"p{len(self._frames) + len(self._nodes) + 1:02}"
        self._nodes.append(self._node({"ID": node, **attributes}, edges))
        return node

    def _node(self, attributes: dict[str, str], edges: list[dict[str, str]]) -> Node:
        return attributes, self._sentence.line, [(edge, self._sentence.line) for edge in edges]

    def _ids(self, words: int) -> str:
        return ", ".join(self.words[position][0] for position in bit_positions(words))

    def _cover(self, span: Span, what: str) -> int:
        """Return the words that a span touches, and count it if they are none, or more than it holds."""
        words, place = self._fillers.cover(span), self._sentence.place
        if span and not words:
            self._notices.count(f"{what} left out because they cover no word of their sentence", place)
        elif cuts_a_word(self._fillers.words, span):
            self._notices.count(f"{what} that start or end inside a word, and were given the whole word", place)
        return words
