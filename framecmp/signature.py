"""The signature that stands beside every score."""

from __future__ import annotations

from collections.abc import Mapping

VERSION = "0.5.0"

SignatureParts = Mapping[str, str | bool | None]


def signature(settings: SignatureParts) -> str:
    """Join the settings that can change a number, leaving out those that are None."""
    fields = [f"framecmp:{VERSION}"]
    for name, value in settings.items():
        if isinstance(value, bool):
            value = "yes" if value else "no"
        if value is not None:
            fields.append(f"{name}:{value}")
    return "|".join(fields)
