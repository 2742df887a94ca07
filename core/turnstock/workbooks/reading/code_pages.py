"""Turns a file's bytes into text, in the encoding that it marks or else the likeliest."""

import codecs
import re
from collections.abc import Collection
from itertools import islice, pairwise
from typing import NamedTuple

from turnstock.common.errors import InputError
from turnstock.common.language import tr

USUAL_CODE_PAGE = "cp1252"
CODE_PAGES = {USUAL_CODE_PAGE: "Windows-1252", "cp850": "DOS 850", "mac_roman": "Mac Roman"}

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")
_VALUE = re.compile(r'[^\t\r\n;,|"<>]+')
_USUAL_SIGNS = "€£°µ²³±×–‘’“”½¼¾·§®\N{NO-BREAK SPACE}"
_VALUES_WEIGHED = 2_000


class Text(NamedTuple):
    text: str
    code_page: str = ""  # one of CODE_PAGES, if it had to be guessed


def decode(content: bytes, encoding: str | None = None, expected: Collection[str] = ()) -> Text:
    """`expected` are values that the file may hold, such as part numbers with an accent."""
    start = content[:1000]
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), None)
    code_page = ""
    if marked:
        text = content.decode(marked)
    elif 3 * start.count(0) > len(start):
        little_endian = start[1::2].count(0) > start[::2].count(0)
        text = content.decode("utf-16-le" if little_endian else "utf-16-be", "replace")
    else:
        # Byte by byte, because a list that two programs added to may hold both encodings.
        text = content.decode("utf-8", errors="surrogateescape")
        if _NOT_UTF8.search(text):
            code_page = "" if encoding else _likeliest_code_page(text, expected)
            text = _mended(text, code_page or checked_encoding(encoding or ""))
    return Text(text.replace("\ufeff", "").rstrip("\x1a\x00"), code_page)


def checked_encoding(name: str) -> str:
    try:
        b"a".decode(name, "replace")
    except LookupError, ValueError:
        message = tr("There is no encoding “{name}”. Usual ones are: {names}.")
        raise InputError(message.format(name=name, names=", ".join(CODE_PAGES))) from None
    return name


def _mended(text: str, code_page: str) -> str:
    return _NOT_UTF8.sub(
        lambda found: found[0].encode("utf-8", "surrogateescape").decode(code_page, "replace"), text
    )


def _likeliest_code_page(text: str, expected: Collection[str]) -> str:
    lines = islice(filter(_NOT_UTF8.search, text.splitlines()), 50 * _VALUES_WEIGHED)
    values = {value.strip() for line in lines for value in _VALUE.findall(line)}
    doubtful = sorted(filter(_NOT_UTF8.search, values), key=len)[:_VALUES_WEIGHED]
    known = {value.casefold() for value in expected}

    def merit(code_page: str) -> tuple[int, int]:
        readings = [_mended(value, code_page) for value in doubtful]
        return sum(one.casefold() in known for one in readings), -sum(map(_oddities, readings))

    return max(CODE_PAGES, key=merit)


def _oddities(value: str) -> int:
    """Characters that a West European list would not have, or a capital within a word."""
    return sum(
        not (sign.isalpha() and sign <= "ÿ" and not (before.islower() and sign.isupper()))
        for before, sign in pairwise(" " + value)
        if not sign.isascii() and sign not in _USUAL_SIGNS
    )
