"""What the pages for the browser share. Each is one file that makes no request."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator

import jinja2
from markupsafe import Markup

from framecmp.report.layout import printable

_compact_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def script_json(value: object) -> str:
    """Return JSON that is safe inside a script element, whatever text it holds."""
    return _compact_json(value).replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026")


def in_script(values: Iterable[object]) -> Iterator[Markup]:
    return (Markup(script_json(value)) for value in values)


def _breakable(name: str) -> Markup:
    """Let a long name such as `Cause_motion.Agent` wrap between its words."""
    return Markup("<wbr>").join(re.split(r"(?<=[_.])", printable(name)))


def filled(template: str, **values: object) -> Iterator[str]:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("framecmp.report.html", "assets"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["breakable"] = _breakable
    return environment.get_template(template).generate(**values)
