"""The frame formats, with a module for each. A new format is one more name here."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from framecmp.formats.format import Format

# The formats in each folder, in the order in which they are tried on a file. A format's module has the format's name.
# It declares FORMAT, or LAYOUTS if the format comes in several layouts that need readers of their own.
FORMATS = {
    "xml": ("semantic", "fulltext", "lexunit", "tiger", "huric"),
    "columns": ("frame-elements", "sesame", "conll2009", "bio", "table"),
    "json": ("jsonl", "semafor-json", "lome", "framenet-parser", "frame-semantic-transformer", "brasil", "cfn"),
}
_FOLDER_OF = {name: folder for folder, names in FORMATS.items() for name in names}
NAMES = tuple(_FOLDER_OF)


def layouts(*names: str) -> Iterator[Format]:
    """Yield every layout of the named formats. A module is imported only when it is reached, to save start-up time."""
    for name in names:
        module = import_module(f"framecmp.formats.{_FOLDER_OF[name]}.{name.replace('-', '_')}")
        yield from getattr(module, "LAYOUTS", None) or [module.FORMAT]
