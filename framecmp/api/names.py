"""What reports call an input."""

from __future__ import annotations

import os


def name_of(data: object, otherwise: str) -> str:
    """Return the path, or `otherwise` for records in memory."""
    return str(os.fspath(data)) if isinstance(data, str | os.PathLike) else otherwise
