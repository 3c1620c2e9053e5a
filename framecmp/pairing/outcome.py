"""What became of the questions to a language model, and how reports say it. A pair carries this to them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from framecmp.layout import Styled, printable, wrapped
from framecmp.model import ASK_ALL, ASK_ROLES, Annotation, Range, piece_text
from framecmp.notices import quote

READ, UNREADABLE, MISSING = STATUSES = "read", "unreadable", "missing"
JSON, TAGS, LINES, PROSE = FORMS = "json", "tags", "lines", "prose"  # How a reply was read.
CUT_OFF, EMPTY, NO_ANSWER, UNCLEAR = REASONS = "cut_off", "empty", "no_answer", "unclear"  # Why it was not.
SEVERAL = "several"  # Reports count the replies that held several answers under this name.

FORM_NAMES = {JSON: "JSON", TAGS: "tags", LINES: "lines", PROSE: "prose"}
REASON_NAMES = {CUT_OFF: "cut off", EMPTY: "empty", NO_ANSWER: "no answer found", UNCLEAR: "unclear"}
REMEDIES = {
    CUT_OFF: "allow the model more tokens",
    EMPTY: "check for refusals, and that the right key was saved",
    NO_ANSWER: "force the reply's shape with questions --schema",
    UNCLEAR: "force the reply's shape with questions --schema",
}
_MOST_CHARACTERS = 20_000  # That are shown of a reply. The JSON has all of it.
_REPLY_INDENT = "    | "

Pieces = list[tuple[str, str | None]]  # Each with its role. A value that is no text is None, and always wrong.


class Frame(NamedTuple):
    """A frame as a reply gives it."""

    name: str
    target: list[str]  # Its pieces. Empty if the reply gives no usable target.
    roles: Pieces


class Reading(NamedTuple):
    """What was read from a reply, and how."""

    frames: list[Frame] | None  # None if it is unreadable. An answer to frames or roles is one frame.
    how: str  # One of FORMS, or if it is unreadable one of REASONS.
    had_several: bool = False  # It held differing answers, of which the rules chose one.
    spans: tuple[Range, ...] = ()  # Where the chosen answer stands in the reply.
    why: str = ""  # Why it is unclear.


class Outcome(NamedTuple):
    id: str
    ask: str
    given: Annotation | None  # Its target, and for roles its frame. None for a question about the whole sentence.
    status: str  # One of STATUSES.
    reply: str = ""
    reading: Reading | None = None  # None if there is no reply, because it is missing or the user parsed it.
    is_left_out: bool = False  # The question does not count, so reports do not show it.

    def to_dict(self, sentence: str) -> dict[str, Any]:
        """Return the reply and what was read from it, as `-v --json` has them."""
        reading = self.reading or Reading(None, "")
        return {
            "id": self.id,
            "asked": self.ask,
            "target": self.given and " ".join(piece_text(sentence, piece) for piece in self.given.target),
            "given_frame": self.given.frame if self.given and self.ask == ASK_ROLES else None,
            "reply": self.reply,
            "read_as": reading.how if self.status == READ else None,
            "unreadable_because": reading.how if self.status == UNREADABLE else None,
            "unclear_because": reading.why or None,
            "several": reading.had_several,
            "answer_at": [list(span) for span in reading.spans],
            "read": [
                {
                    "frame": None if self.ask == ASK_ROLES else frame.name,
                    "target": " ".join(frame.target) if self.ask == ASK_ALL else None,
                    "roles": [{"name": name, "text": text} for name, text in frame.roles],
                }
                for frame in reading.frames or ()
            ],
        }


class AnswerCounts:
    """Counts the questions by status, and the replies by how they were read. It is false if nothing was asked."""

    def __init__(self, outcomes: Iterable[Outcome]) -> None:
        self.outcomes = list(outcomes)
        self._readings = [each.reading for each in self.outcomes if each.reading]

    def __bool__(self) -> bool:
        return bool(self.outcomes)

    def to_dict(self) -> dict[str, Any]:
        statuses, ways = Counter(each.status for each in self.outcomes), Counter(each.how for each in self._readings)
        return {
            "asked": len(self.outcomes),
            **{status: statuses[status] for status in STATUSES},
            "read_as": {form: ways[form] for form in FORMS},
            "unreadable_because": {reason: ways[reason] for reason in REASONS},
            SEVERAL: sum(each.had_several for each in self._readings),
        }

    def lines(self) -> Iterator[str]:
        counts = self.to_dict()
        if self:
            yield "Questions: " + ", ".join(f"{counts[name]} {name}" for name in ("asked", *STATUSES))
        if forms := [f"{count} as {FORM_NAMES[form]}" for form, count in counts["read_as"].items() if count]:
            chosen = f"; {counts[SEVERAL]} held several answers, of which one was chosen" if counts[SEVERAL] else ""
            yield f"Replies read: {', '.join(forms)}{chosen}"
        for reason, count in counts["unreadable_because"].items():
            if count:
                why = next((f" (first: {each.why})" for each in self._readings if each.how == reason == UNCLEAR), "")
                yield f"Unreadable, {REASON_NAMES[reason]}: {count}{why}; {REMEDIES[reason]}"


def reply_lines(reply: Mapping[str, Any]) -> Iterator[str]:
    """Yield the lines of `-v` for an `Outcome.to_dict`."""
    yield ""
    colour = "yellow" if reply["unreadable_because"] else "dim"
    yield from (Styled(line, colour) for line in wrapped(f"{reply_heading(reply)}:", "  ", "    "))
    for line in as_written(reply["reply"]).split("\n"):
        indent = _REPLY_INDENT + " " * min(len(line) - len(line.lstrip(" ")), 20)
        yield from wrapped(line, indent) or [_REPLY_INDENT.rstrip()]
    for line in _read_lines(reply):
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


def _read_lines(reply: Mapping[str, Any]) -> list[str]:
    """Return a line for each frame that was read."""
    lines = []
    for frame in reply["read"]:
        roles = ", ".join(
            f"{each['name']} {quote(each['text']) if each['text'] else '(no text)'}" for each in frame["roles"]
        )
        name = f"{frame['frame']} on {quote(frame['target'])}" if frame["target"] else frame["frame"]
        lines.append(": ".join(filter(None, [name, roles])) or "no role")
    return lines or (["no frame"] if reply["read_as"] else [])
