"""Reading a list of parts that was typed in one cell."""

import re
from collections.abc import Container

_NO_PARTS = {"", "-", "none", "geen"}
_SEPARATORS = (r"[;|\n]", ",", r"\s")


def parts_in(text: str, known: Container[str]) -> list[str]:
    """The names in a list with semicolons, commas or spaces. A known name is never split."""
    if text.strip() not in known and text.strip().casefold() in _NO_PARTS:
        return []
    return _split(text, known, _SEPARATORS)


def _split(text: str, known: Container[str], separators: tuple[str, ...]) -> list[str]:
    text = text.strip()
    if not text:
        return []
    if text in known or not separators:
        return [text]
    pieces = re.split(separators[0], text)
    names = [name for piece in pieces for name in _split(piece, known, separators[1:])]
    is_last_resort = len(separators) == 1
    if is_last_resort and not any(name in known for name in names):
        return [text]  # one misspelt name with spaces, more likely than several unknown ones
    return names
