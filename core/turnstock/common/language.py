"""English and Dutch. The English text is the key into `translations/nl/*.json`."""

import json
import locale
import os
from functools import cache

from turnstock_resources import FOLDER

LANGUAGES = {"en": "English", "nl": "Nederlands"}

_current = "en"


def use_language(code: str) -> None:
    global _current
    if code not in LANGUAGES:
        raise ValueError(f"unknown language {code!r}")
    _current = code


def current_language() -> str:
    return _current


@cache
def _dutch() -> dict[str, str]:
    catalogue: dict[str, str] = {}
    for path in sorted((FOLDER / "translations" / "nl").glob("*.json")):
        catalogue |= json.loads(path.read_text(encoding="utf-8"))
    return catalogue


def tr(text: str, /, **values: object) -> str:
    """`text` in the current language, with its {placeholders} filled in."""
    if _current == "nl":
        text = _dutch().get(text, text)
    return text.format(**values) if values else text


def trn(singular: str, plural: str, n: int, /, **values: object) -> str:
    """Like `tr` for a count, which is the placeholder {n}. Both languages split at one."""
    return tr(singular if n == 1 else plural, n=n, **values)


def N_(text: str) -> str:  # noqa: N802 - gettext's name for this marker
    """Mark a constant for translation; whoever shows it calls `tr`."""
    return text


def in_every_language(text: str) -> tuple[str, ...]:
    """For matching headers, since a workbook may have been written in either language."""
    return (text, _dutch().get(text, text))


def system_language() -> str:
    """Dutch where the system is set to it, and English otherwise. TURNSTOCK_LANGUAGE overrules."""
    names = [
        os.environ.get(name) for name in ("TURNSTOCK_LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    ]
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "nl" if name.casefold().startswith(("nl", "dutch")) else "en"
