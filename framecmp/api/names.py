"""What reports call an input."""

from __future__ import annotations

import os

from framecmp.files.source import is_path


def name_of(data: object, otherwise: str) -> str:
    """Return the path, or `otherwise` for records in memory."""
    return os.fspath(data) if is_path(data) else otherwise
