"""From span annotation to head words, and to a semantic graph. A set of words is an integer, with a bit for each."""

from __future__ import annotations

from typing import NamedTuple

from framecmp.convert.head_finder import FindHeads, Heads, head_finder
from framecmp.convert.parses import Parses
from framecmp.convert.words import boundaries, cuts_a_word, given_tags, overlapping, split_at_targets, split_words
from framecmp.errors import InputError
from framecmp.formats.tokens import is_unspaced
from framecmp.graph.phrases import ENTITY_PREFIX, ROOT_ID, Node, Word
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.lexicon import Lexicon
from framecmp.model import Annotation, Range, Span, SpanSentence, bit_positions, bit_range
from framecmp.notices import Notices
from framecmp.pairing.texts import joined_ranges

_UNTAGGED = "sentences without part-of-speech tags, whose heads were found by English function words (see --parses)"
_PLURALS = (("ies", "y"), ("ves", "f"), ("feet", "foot"), ("es", ""), ("s", ""), ("", ""))


class Frame(NamedTuple):
    """A frame that a filler can point to."""

    node: str
    target: int
    heads: int
    content: int = 0  # If it is transparent, the words of the FE that gives its heads.


def _preference(frame: Frame) -> tuple[bool, int, int]:
    """Prefer a transparent frame, then the longest target, then the last head, whatever their order in the file."""
    return frame.heads != frame.target, frame.target.bit_count(), frame.heads


class Converter(NamedTuple):
    lexicon: Lexicon | None
    parses: Parses | None
    notices: Notices

    def fillers(self, sentence: AnySentence) -> Fillers:
        """Split the sentence into words, choose how to find heads, and note the frames of span annotation."""
        text, tree = sentence.text, self.parses.tree(sentence) if self.parses else None
        if isinstance(sentence, SemanticSentence):
            words = joined_ranges([word[1] for word in sentence.words])
            tags = [""] * len(words)
        elif not tree and sentence.has_frames and is_unspaced(text, boundaries(sentence)):
            problem = "this text has no spaces between its words, so heads cannot be found; pass trees with --parses"
            raise InputError(sentence.file, sentence.line, problem)
        else:
            words = split_at_targets(tree.words() if tree else split_words(text), sentence)
            tags = given_tags(words, sentence)
        if not tree and sentence.has_frames and not any(tags):
            self.notices.count(_UNTAGGED, sentence.place)
        forms = [text[start:end] for start, end in words]
        fillers = Fillers(words, forms, tree.head_finder(words) if tree else head_finder(forms, tags))
        if isinstance(sentence, SpanSentence):
            if not (self.lexicon and self.lexicon.transparent_nouns):
                lack = f"{self.lexicon.name} lists none" if self.lexicon else "there is no lexicon"
                self.notices.add(f"no noun is transparent, since {lack}; name a whole release with --framenet")
            fillers.add_annotations(sentence.annotations, self.lexicon)
        return fillers

    def convert(self, sentence: SpanSentence, number: int) -> SemanticSentence:
        builder = _GraphBuilder(sentence, self.fillers(sentence), self.notices)
        return SemanticSentence(
            file=sentence.file, line=sentence.line, id=str(number), words=builder.words, nodes=builder.build()
        )


class Fillers:
    """Finds the head words of the fillers of one sentence."""

    def __init__(self, words: list[Range], forms: list[str], find_heads: FindHeads) -> None:
        self.words = words
        self.annotations: dict[Frame, Annotation] = {}  # In the order of the file.
        self._forms = forms
        self._find_heads = find_heads
        self._frames_at: dict[int, list[Frame]] = {}
        self._heads: dict[int, Heads] = {}

    def numbered_words(self) -> list[Word]:
        return [(f"w{at + 1:02}", self._forms[at], str(a), str(b - 1)) for at, (a, b) in enumerate(self.words)]

    def cover(self, span: Span) -> int:
        """Return the words that a span touches. There are none if it quotes text that is not in the sentence."""
        words = 0
        for piece in span:
            if isinstance(piece, str):
                return 0
            touched = overlapping(self.words, *piece)
            words |= bit_range(touched.start, touched.stop)
        return words

    def add_frame(self, frame: Frame) -> None:
        for position in bit_positions(frame.target):
            self._frames_at.setdefault(position, []).append(frame)

    def add_annotations(self, annotations: list[Annotation], lexicon: Lexicon | None) -> None:
        placed = [(each, target) for each in annotations if (target := self.cover(each.target))]
        frames = [
            Frame(f"p{number:02}", target, target, self._content(each, target, lexicon) if lexicon else 0)
            for number, (each, target) in enumerate(placed, 1)
        ]
        # Innermost first, as in "half of a pile of books".
        for at, frame in sorted(enumerate(frames), key=lambda each: each[1].content.bit_count()):
            frames[at] = frame._replace(heads=self.head_words(frame.content)) if frame.content else frame
            self.add_frame(frames[at])
        self.annotations = {frame: each for frame, (each, _) in zip(frames, placed, strict=True)}

    def _content(self, annotation: Annotation, target: int, lexicon: Lexicon) -> int:
        """Return the words of the FE that gives a transparent noun's content, as in "a number of books", or else 0."""
        if not (lemmas := lexicon.transparent_nouns.get(annotation.frame)):
            return 0
        # The noun is recognised by its form, because most parsers do not name the lexical unit.
        written, end = " ".join(self._forms[at] for at in bit_positions(target)).lower(), target.bit_length()
        if not any(written.endswith(plural) and written.removesuffix(plural) + to in lemmas for plural, to in _PLURALS):
            return 0
        takes_of = "".join(self._forms[end : end + 1]).lower() == "of"
        for name, span in annotation.fillers():
            if (words := self.cover(span)) and not words & target:
                gap, is_core = bit_positions(words)[0] - end, lexicon.frames[annotation.frame].get(name)
                if (takes_of and gap in (0, 1)) or (is_core and gap == 0):
                    return words
        return 0

    def frame_on(self, target: int) -> Frame | None:
        """Find the frame that a support of this target points to."""
        on_target = [each for each in self._frames_at.get(target.bit_length() - 1, []) if each.target == target]
        return max(on_target, key=_preference, default=None)

    def frame_within(self, position: int, filler: int) -> Frame | None:
        """Find a frame that this word evokes within the filler."""
        within = [each for each in self._frames_at.get(position, []) if not (each.target | each.heads) & ~filler]
        return max(within, key=_preference, default=None)

    def heads(self, filler: int) -> Heads:
        """Return the filler's syntactic heads."""
        if filler not in self._heads:
            positions = bit_positions(filler)
            whole = self.frame_within(positions[0], filler)
            is_one_unit = len(positions) == 1 or (whole and whole.target == filler)
            self._heads[filler] = Heads(positions[:1], False) if is_one_unit else self._find_heads(positions)
        return self._heads[filler]

    def head_words(self, filler: int) -> int:
        """Return the filler's heads, where a head that evokes a frame is replaced by that frame's head words."""
        words = 0
        for position in self.heads(filler).positions:
            frame = self.frame_within(position, filler)
            words |= frame.heads if frame else 1 << position
        return words


class _GraphBuilder:
    def __init__(self, sentence: SpanSentence, fillers: Fillers, notices: Notices) -> None:
        self.words = fillers.numbered_words()
        self._sentence, self._fillers, self._notices = sentence, fillers, notices
        self._nodes: list[Node] = []  # All but the frames.
        self._phrases: dict[int, str] = {}
        self._entity_on: dict[int, str] = {}
        # A frame that stands twice on one target is written once, as the one that a filler would point to.
        first: dict[tuple[str, int], Frame] = {}
        self._written_as = {
            frame: first.setdefault((fillers.annotations[frame].frame, frame.target), frame)
            for frame in sorted(fillers.annotations, key=_preference, reverse=True)
        }

    def build(self) -> list[Node]:
        annotations = self._fillers.annotations
        roles: dict[Frame, list[tuple[str, Span]]] = {
            each: [] for each in annotations if self._written_as[each] == each
        }
        for frame, annotation in annotations.items():
            roles[self._written_as[frame]] += annotation.fillers()
        tops = [frame.node for frame in roles]
        entities = dict.fromkeys((name, self._cover(span, "named entities")) for name, span in self._sentence.entities)
        tops += [self._entity(name, target) for name, target in entities if target]
        frames = [self._frame(frame, annotations[frame].frame, own) for frame, own in roles.items()]
        for frame, annotation in annotations.items():
            if support := self._cover(annotation.supports, "supports"):
                supported = self._fillers.frame_on(frame.target)
                edge = {"Ref": self._ref(supported if supported and supported.content else frame), "SemHead": "True"}
                tops.append(self._add({"Supp": self._ids(support)}, [edge]))
        for annotation in self._sentence.annotations:
            self._cover(annotation.target, "frames")
        return [self._node({"ID": ROOT_ID, "label": "s"}, [{"Ref": node} for node in tops]), *frames, *self._nodes]

    def _entity(self, name: str, target: int) -> str:
        node = self._add({"Frame": ENTITY_PREFIX + name, "Target": self._ids(target), "Denoted": name}, [])
        # Fillers point only to one-word entities. A longer entity would change the filler's head words,
        # and a system that finds no entities would then lose the FE too.
        if target.bit_count() == 1:
            self._entity_on.setdefault(target.bit_length() - 1, node)
        return node

    def _frame(self, frame: Frame, name: str, roles: list[tuple[str, Span]]) -> Node:
        denoted, edges = [], {}
        for role, span in roles:
            words = self._cover(span, "FEs")
            if words == frame.target and role.replace(",", " ").split() == [role]:
                denoted.append(role)
            elif words:
                ref = self._ids(words) if words == frame.target else self._filler(words)
                edges[role, ref] = {"FE": role, "Ref": ref, **({"SemHead": "True"} if words == frame.content else {})}
        optional = {"Transparent": "True" if frame.content else "", "Denoted": ", ".join(dict.fromkeys(denoted))}
        attributes = {"ID": frame.node, "Frame": name, "Target": self._ids(frame.target)}
        return self._node(attributes | {key: value for key, value in optional.items() if value}, list(edges.values()))

    def _filler(self, words: int) -> str:
        """Return the ID of the node for these words, adding a phrase if there is none yet."""
        if words not in self._phrases:
            heads = self._fillers.heads(words)
            refs = {position: self.words[position][0] for position in bit_positions(words)}
            for position in heads.positions:
                if frame := self._fillers.frame_within(position, words):
                    refs.update(dict.fromkeys(bit_positions(frame.target), self._ref(frame)))
                elif position in self._entity_on:
                    refs[position] = self._entity_on[position]
            marked = {refs[position] for position in heads.positions}
            mark = {"SemHead" if heads.semantic else "Head": "True"}
            edges = [{"Ref": ref, **(mark if ref in marked else {})} for ref in dict.fromkeys(refs.values())]
            self._phrases[words] = edges[0]["Ref"] if len(edges) == 1 else self._add({}, edges)
        return self._phrases[words]

    def _ref(self, frame: Frame) -> str:
        """Return the ID of a node with this frame's head words. A frame that was merged into another may need one."""
        if frame.content == self._written_as[frame].content:
            return self._written_as[frame].node
        marked = [{"Ref": self._filler(frame.content), "SemHead": "True"}] if frame.content else []
        return self._add({}, [{"Ref": self._ids(frame.target)}, *marked])

    def _add(self, attributes: dict[str, str], edges: list[dict[str, str]]) -> str:
        node = f"p{len(self._written_as) + len(self._nodes) + 1:02}"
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
