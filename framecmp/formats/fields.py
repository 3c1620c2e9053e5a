"""A file's own names for the keys of jsonl and the columns of a table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from framecmp.errors import UsageError
from framecmp.notices import quote, shorten

TAGGER_KEYS = ("tokens", "target_tokens", "tags")
FLAG_KEYS = ("annotated", "finished")  # They hold true or false.
KEYS = (
    *("text", "frames", "frame", "target", "elements", "name", "span", "lu", "entities", "id", "document", "response"),
    *TAGGER_KEYS,
    "pos",
    *FLAG_KEYS,
)
_EXAMPLE = "text=sent,frame=predicted_frame"


class Fields(dict[str, str]):
    """Maps each of framecmp's keys to the file's. A key that was not renamed maps to itself."""

    def __init__(self, given: str | Mapping[str, str] | None = None, flag: str = "--fields") -> None:
        self.flag = flag
        if isinstance(given, Mapping):
            pairs = [f"{key}={own}" for key, own in given.items()]
        else:
            pairs = given.split(",") if given else []
        for pair in pairs:
            key, equals, own = (part.strip() for part in pair.partition("="))
            if not equals or key not in KEYS or key in self:
                raise UsageError(
                    f"{flag} has {quote(pair)}; write KEY=YOURS, as in {_EXAMPLE}, once for any of {', '.join(KEYS)}"
                )
            self[key] = own

    def __missing__(self, key: str) -> str:
        return key

    def differ_from(self, other: Fields, keys: Iterable[str] = KEYS) -> bool:
        return any(self[key] != other[key] for key in keys)

    def lacking(self, key: str, found: Iterable[object]) -> str:
        """Return the message for a record without this key."""
        return f'there is no "{self[key]}" among {listed(found)}; {self.advice(key)}'

    def advice(self, key: str) -> str:
        if not self.flag:  # `Scorer` has no option to rename keys.
            return "give it under that key"
        return f"check {self.flag}" if key in self else f"name yours with {self.flag} {key}=KEY"


def listed(keys: Iterable[object]) -> str:
    return shorten(", ".join(quote(str(key)) for key in keys), 400) or "no keys"
