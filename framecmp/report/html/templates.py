"""What the pages for the browser share. Each is one file that makes no request."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator

import jinja2
from markupsafe import Markup

from framecmp.report.layout import printable

_INERT_IN_SCRIPT = {ord(character): f"\\u{ord(character):04x}" for character in "<>&"}


def in_script(values: Iterable[object]) -> Iterator[Markup]:
    return (Markup(json.dumps(value, separators=(",", ":")).translate(_INERT_IN_SCRIPT)) for value in values)


def filled(template: str, **values: object) -> Iterator[str]:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("framecmp.report.html", "assets"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    return environment.get_template(template).generate(**values)
