"""A model's reply beside what was read from it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from framecmp.layout import Styled, printable, wrapped
from framecmp.notices import quote
from framecmp.pairing.outcome import FORM_NAMES, REASON_NAMES

_MOST_CHARACTERS = 20_000  # Of a reply. The JSON has all of it.
_REPLY_INDENT = "    | "


def reply_lines(reply: Mapping[str, Any]) -> Iterator[str]:
    """Yield the lines of `-v` for an `Outcome.to_dict`."""
    yield ""
    colour = "yellow" if reply["unreadable_because"] else "dim"
    yield from (Styled(line, colour) for line in wrapped(f"{reply_heading(reply)}:", "  ", "    "))
    for line in as_written(reply["reply"]).split("\n"):
        indent = _REPLY_INDENT + " " * min(len(line) - len(line.lstrip(" ")), 20)
        yield from wrapped(line, indent) or [_REPLY_INDENT.rstrip()]
    for line in read_lines(reply):
        yield from wrapped(line, "    read: ", "      ")


def reply_heading(reply: Mapping[str, Any]) -> str:
    about = f" about {quote(reply['target'])}" if reply["target"] else ""
    about += f" as {reply['given_frame']}" if reply["given_frame"] else ""
    if reason := reply["unreadable_because"]:
        why = f": {reply['unclear_because']}" if reply.get("unclear_because") else ""
        return f"Unreadable reply{about} ({REASON_NAMES[reason]}{why})"
    if not reply["read_as"]:
        return f"No answer{about}"
    several = ", one of several answers" if reply["several"] else ""
    return f"Reply{about} (read as {FORM_NAMES[reply['read_as']]}{several})"


def as_written(reply: str) -> str:
    """Return a reply with its line breaks. Of a very long one, keep the start and the end."""
    half = _MOST_CHARACTERS // 2
    if len(reply) > _MOST_CHARACTERS:
        reply = f"{reply[:half]}\n[... {len(reply) - 2 * half} more characters ...]\n{reply[-half:]}"
    return "\n".join(printable(line.expandtabs(4)) for line in reply.strip("\r\n").replace("\r\n", "\n").split("\n"))


def read_lines(reply: Mapping[str, Any]) -> list[str]:
    """Return a line for each frame that was read."""
    lines = []
    for frame in reply["read"]:
        roles = ", ".join(
            f"{each['name']} {quote(each['text']) if each['text'] else '(no text)'}" for each in frame["roles"]
        )
        name = f"{frame['frame']} on {quote(frame['target'])}" if frame["target"] else frame["frame"]
        lines.append(": ".join(filter(None, [name, roles])) or "no role")
    return lines or (["no frame"] if reply["read_as"] else [])
