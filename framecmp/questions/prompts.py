"""Prompts, from the default templates or the user's own."""

from __future__ import annotations

import re
import traceback
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2 import meta
from jinja2.sandbox import ImmutableSandboxedEnvironment

from framecmp.files.source import Source, StrPath
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES
from framecmp.notices import Notices, quote

_OF_ALL = ("id", "text", "schema", "examples")
_OF_TARGET = (*_OF_ALL, "marked_text", "target", "target_text", "lu")
_VARIABLES = {
    ASK_FRAMES: (*_OF_TARGET, "candidates"),
    ASK_ROLES: (*_OF_TARGET, "frame", "definition", "roles"),
    ASK_ALL: _OF_ALL,
}
# What a template sees in place of a key that a question lacks.
_EMPTY = {"lu": "", "candidates": [], "definition": "", "roles": [], "schema": {}, "examples": []}
_SENTENCE_END = re.compile(r"""(?<!\b[A-Za-z]\.[A-Za-z])(?<!\s\d)[.?!]["')]*(?= ["'(]?[A-Z])""")  # Not "e.g." or "1."
_ABBREVIATIONS = (" cf.", " Cf.", " Dr.", " etc.", " Mr.", " Mrs.", " Ms.", " St.", " vs.")


@lru_cache(maxsize=10_000)
def whole_sentences(text: str, length: int) -> str:
    """Return as many whole sentences from the start of the text as fit in `length` characters, and at least one."""
    heads = (text[: found.end()] for found in _SENTENCE_END.finditer(text))
    cuts = [head for head in heads if not head.endswith(_ABBREVIATIONS) and head.count("(") <= head.count(")")]
    first, *longer = [*cuts, text]
    return max([first, *(each for each in longer if len(each) <= length)], key=len)


class Template:
    """A Jinja2 template in the sandbox. It never sees the question's answer."""

    def __init__(self, ask: str, path: StrPath | None, notices: Notices) -> None:
        self._source = Source(Path(__file__).parent / "templates" / f"{ask}.txt" if path is None else path, notices)
        self._variables = _VARIABLES[ask]
        environment = ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined, trim_blocks=True)
        environment.globals.pop("lipsum")  # It is random, and questions should be the same every time.
        environment.filters["whole_sentences"] = whole_sentences
        text = "".join(self._source.chunks())
        try:
            tree = environment.parse(text)
            self.uses = meta.find_undeclared_variables(tree)
            self._template = environment.from_string(tree)
        except jinja2.TemplateSyntaxError as error:
            raise self._source.error(error.lineno, f"the template is ill-formed: {error.message}") from None
        except (RecursionError, SyntaxError):
            raise self._source.error(1, "the template is nested too deeply; simplify it") from None
        unknown = self.uses - {*self._variables}
        for name in tree.find_all(jinja2.nodes.Name):
            if name.name in unknown and name.ctx == "load" and not _is_set(name.name, tree):
                problem = f"the variable {quote(name.name)} is unknown; --ask {ask} has {', '.join(self._variables)}"
                raise self._source.error(name.lineno, problem)
        if not text.strip():
            raise self._source.error(1, "the template is empty; check that it is the right file")

    def render(self, question: dict[str, Any], marked_text: str, marked_examples: list[str]) -> str:
        known = {**_EMPTY, **question, "marked_text": marked_text}
        known["examples"] = [
            {**_EMPTY, **example, **({"marked_text": marked} if "marked_text" in self._variables else {})}
            for example, marked in zip(known["examples"], marked_examples, strict=True)
        ]
        try:
            return self._template.render({name: known[name] for name in self._variables})
        except Exception as error:  # An expression in a template can raise anything.
            lines = [each.lineno for each in traceback.extract_tb(error.__traceback__) if each.filename == "<template>"]
            problem = f"the template fails on the question {question['id']}: {error}"
            raise self._source.error((lines and lines[-1]) or 1, problem) from None


def _is_set(name: str, tree: jinja2.nodes.Template) -> bool:
    """Whether the template sets this variable itself. Jinja2 calls it undeclared if that happens inside an `if`."""
    return any(each.name == name and each.ctx == "store" for each in tree.find_all(jinja2.nodes.Name))
