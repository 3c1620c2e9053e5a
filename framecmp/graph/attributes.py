"""The attributes of words, phrases and edges."""

from __future__ import annotations

from framecmp.errors import Fault, OnFault
from framecmp.notices import quote

FLAGS = ("Head", "SemHead", "Transparent")
NAMES = frozenset({"ID", "Frame", "Target", "Denoted", "Supp", "label", "Ref", "FE", "form", "start", "end", *FLAGS})
_BY_LOWER_CASE = {name.lower(): name for name in NAMES}


def standard_names(attributes: dict[str, str], line: int, on_fault: OnFault) -> dict[str, str]:
    """Return the attributes with each known name in its usual letter case, so that `denoted` becomes `Denoted`."""
    if NAMES.issuperset(attributes):
        return attributes
    renamed: dict[str, str] = {}
    for name, value in attributes.items():
        name = _BY_LOWER_CASE.get(name.lower(), name)
        if renamed.setdefault(name, value) != value:
            on_fault(Fault(line, f"{name} is given twice, with different values; keep one", name))
    return renamed


def is_set(attributes: dict[str, str], flag: str, line: int, on_fault: OnFault) -> bool:
    value = attributes.get(flag, "False")
    if value == "True":
        return True
    folded = value.strip().lower()
    if folded not in ("true", "false"):
        on_fault(Fault(line, f"{flag} is {quote(value)}; write True or False", flag))
    return folded == "true"


def split_list(value: str) -> list[str]:
    return value.replace(",", " ").split()


def support_value(value: str) -> list[str]:
    """Read a Supp attribute. It is usually a list of word IDs, but some files write True or False."""
    folded = value.strip().lower()
    if folded in ("true", "false"):
        return ["True"] if folded == "true" else []
    return split_list(value)
