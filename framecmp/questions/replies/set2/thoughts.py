"""Rule 1: take the model's thoughts and special tokens out of its reply."""

from __future__ import annotations

import re

_CLOSERS = {
    **{f"<{tag}>": f"</{tag}>" for tag in ("think", "thinking", "thought", "reasoning", "seed:think")},
    "[THINK]": "[/THINK]",
    "<|channel>": "<channel|>",
    "<|channel|>analysis": "<|channel|>final<|message|>",
}
# The last pair as it is decoded without special tokens. This opener counts only at the very start, before a capital.
_BARE_OPENER, _BARE_CLOSER = "analysis", "assistantfinal"

_OPENER = re.compile("|".join(map(re.escape, _CLOSERS)))
_CLOSER = re.compile("|".join(map(re.escape, [*_CLOSERS.values(), _BARE_CLOSER])))
_TOKEN = re.compile(r"</s>|<[|｜][^\s<>|｜]+[|｜]>")  # DeepSeek's tokens have wide bars.


def without_thoughts(reply: str) -> str | None:
    """Return what is left of a reply, without white space around it, or None if it ends inside a thought."""
    is_open = reply.startswith(_BARE_OPENER) and reply[len(_BARE_OPENER) :][:1].isupper()
    if is_open and _BARE_CLOSER in reply:
        reply, is_open = reply.partition(_BARE_CLOSER)[2], False
    text = _without_stretches(reply)
    # A chat template may put the opener in the prompt, so that the reply has only the closer.
    *dropped, text = _CLOSER.split(text)
    if (is_open and not dropped) or _OPENER.search(text):
        return None
    return _TOKEN.sub("", text).strip()


def _without_stretches(reply: str) -> str:
    """Remove each stretch from an opener to its closer."""
    kept = []
    done = position = 0
    never_closed = set()  # To look for their closers again would take quadratic time.
    while opener := _OPENER.search(reply, position):
        closer = _CLOSERS[opener[0]]
        position = opener.end()
        end = -1 if closer in never_closed else reply.find(closer, position)
        if end < 0:
            never_closed.add(closer)
        else:
            kept.append(reply[done : opener.start()])
            done = position = end + len(closer)
    return "".join(kept) + reply[done:]
