"""The reports for the browser. Each is one file that makes no request, filled from the templates in assets/."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping

from framecmp.layout import printable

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
    from markupsafe import Markup

    def breakable(name: str) -> Markup:
        """Let a long name such as `Cause_motion.Agent` wrap between its words."""
        return Markup("<wbr>").join(re.split(r"(?<=[_.])", printable(name)))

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
