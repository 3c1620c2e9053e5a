"""Roles from BIO tags."""

from __future__ import annotations

from collections.abc import Iterable

from framecmp.files.source import Source
from framecmp.notices import quote


def role_runs(tags: Iterable[tuple[int, str]], source: Source) -> list[tuple[str, int, int]]:
    """Take each token's line and tag. Return each role with its first and last token."""
    runs: list[tuple[str, int, int]] = []
    open_role = ""
    for position, (line, tag) in enumerate(tags):
        prefix, role = tag[:2], tag[2:]
        if tag in ("O", "_"):
            open_role = ""
        elif prefix not in ("B-", "I-", "S-") or not role:
            source.fault(line, f"expected O, or a role after B-, I- or S-, found {quote(tag)}")
        elif prefix == "I-" and role == open_role:
            runs[-1] = role, runs[-1][1], position
        else:
            if prefix == "I-":
                problem = f"broken BIO sequence: {tag} does not follow B-{role} or I-{role}"
                source.flaw(line, problem, "I- tags without a B- tag, each read as the start of a span")
            runs.append((role, position, position))
            open_role = "" if prefix == "S-" else role
    return runs
