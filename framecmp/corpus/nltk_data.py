"""The FrameNet releases that NLTK has downloaded, found without importing it."""

from __future__ import annotations

import os
import sys

from framecmp.errors import FileAccessError
from framecmp.files.source import StrPath

_RELEASES = ("framenet_v17", "framenet_v15")


def _folders() -> list[str]:
    """Return the folders in which NLTK looks for its data, in its order."""
    folders = [folder for folder in os.environ.get("NLTK_DATA", "").split(os.pathsep) if folder]
    parents = ["~", sys.prefix, os.path.join(sys.prefix, "share"), os.path.join(sys.prefix, "lib")]
    if os.name == "nt":
        parents += [os.environ.get("APPDATA", "C:\\"), "C:\\", "D:\\", "E:\\"]
    else:
        parents += ["/usr/share", "/usr/local/share", "/usr/lib", "/usr/local/lib"]
    return folders + [os.path.join(parent, "nltk_data") for parent in parents]


def _copy_of(release: str) -> str | None:
    for name in (release, f"{release}.zip"):
        for folder in _folders():
            candidate = os.path.join(os.path.expanduser(folder), "corpora", name)
            if os.path.exists(candidate):
                return candidate
    return None


def newest_release() -> str | None:
    return next(filter(None, map(_copy_of, _RELEASES)), None)


def resolved(path: StrPath) -> StrPath:
    """Turn framenet_v17 or framenet_v15 into the path of NLTK's copy, unless a file of that name exists."""
    name = os.fspath(path)
    if name not in _RELEASES or os.path.exists(name):
        return path
    if copy := _copy_of(name):
        return copy
    raise FileAccessError(
        f"{name}: no such file, and NLTK's data folders have no copy; fetch it with `python -m nltk.downloader {name}`"
    )
