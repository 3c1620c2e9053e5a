"""What the pages for the browser share. Each is one file that makes no request, filled from a template in assets/.

A page holds every sentence and shows few. So it has compact rows, which assets/unpack.js draws when they are on view.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

from framecmp.graph.heads import HeadWords
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.reduced import Surface, WordSurface
from framecmp.layout import printable
from framecmp.model import Extent, Item, Items

MOST_NODES_DRAWN = 300

# How the pages of every release begin.
_PAGE_START = re.compile(rb'<!DOCTYPE html>\s+<html lang="en">\s+<head>\s+(<(meta|link) [^>]*>\s+){4}<title>framecmp: ')
_compact_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def is_page(content: bytes) -> bool:
    """Whether a file is a page that framecmp wrote. Its first 512 bytes are enough to tell."""
    return _PAGE_START.match(content) is not None


def script_json(value: object) -> str:
    """Return JSON that can neither end a script element nor open a comment in it, whatever text it holds."""
    return _compact_json(value).replace("<", "\\u003c")


def filled(template: str, index: Mapping[str, object], cards: Iterable[str], **values: object) -> Iterator[str]:
    """Yield a page in pieces.

    The browser parses `index` at once, and its filters look only at that. It parses each of `cards`, which come
    from `script_json`, when it shows that sentence.
    """
    import jinja2
    from markupsafe import Markup, escape

    def breakable(name: str) -> Markup:
        """Let a long name such as `Cause_motion.Agent` wrap between its words."""
        return Markup(str(escape(printable(name))).replace("_", "_<wbr>").replace(".", ".<wbr>"))

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__, "assets"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["breakable"] = breakable
    page = environment.get_template(template)
    return page.generate(index=Markup(script_json(index)), cards=map(Markup, cards), **values)


def identity(position: int | None, sentence_id: str, *texts: str) -> dict[str, Any]:
    """Return what a reader can find a sentence by. In a diff, it may have two texts."""
    return {
        "number": None if position is None else position + 1,
        "id": sentence_id,
        "text": "\n".join(" ".join(text.split()) for text in dict.fromkeys(texts)),
    }


def surface_data(surface: Surface) -> object:
    """Return what the bits of an extent stand for: the characters of a text, or words, which have `ids` and `forms`."""
    if not isinstance(surface, WordSurface):
        return surface.text
    words = surface.word_list
    return {"ids": [word[0] for word in words], "forms": [word[1] for word in words]}


def item_row(item: Item | None, origins: Items, surface: Surface) -> tuple[object, ...] | None:
    if item is None:
        return None
    kind, frame, target, name, filler, _, _ = item
    return kind, frame, name, _extent_data(target, surface), _extent_data(filler, surface), origins.get(item)


def _extent_data(extent: Extent, surface: Surface) -> object:
    if isinstance(extent, int):
        return f"{extent:x}"  # A number of JSON has room for 53 bits only.
    return {"unplaced": surface.words(extent)} if isinstance(extent, str) else extent


def graph_data(sentence: AnySentence | None, other_rules: HeadWords | None = None) -> dict[str, Any] | None:
    """Return a graph's phrases as they are written.

    Unpacking them here would double the time of a page, so the browser finds the paths by the published rules.
    With `other_rules`, it is told where those lead from each phrase.
    """
    if not isinstance(sentence, SemanticSentence):
        return None
    nodes = sentence.nodes
    if len(nodes) > MOST_NODES_DRAWN:
        return {"tooLarge": len(nodes)}
    if other_rules is None:
        return {"nodes": nodes}
    return {"nodes": nodes, "follows": [list(chain(*other_rules.rule(node))) for node in other_rules.phrases]}
