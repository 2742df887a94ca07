"""Opens any spreadsheet or delimited text file as grids of plain cells."""

import csv
import hashlib
import io
import struct
import zipfile
import zlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, PasswordError

from turnstock.common import formats
from turnstock.common.errors import InputError, StorageError
from turnstock.common.garbage import without_garbage_collection
from turnstock.common.language import in_every_language, tr
from turnstock.common.parsing import name_key
from turnstock.workbooks.reading import delimited as _csv
from turnstock.workbooks.reading import grids as _grids
from turnstock.workbooks.reading import markup as _markup
from turnstock.workbooks.reading import ods as _ods
from turnstock.workbooks.reading import xls as _xls
from turnstock.workbooks.reading import xlsx as _xlsx
from turnstock.workbooks.reading.code_pages import decode
from turnstock.workbooks.reading.grids import (
    MEGABYTE,
    BadCell,
    Cell,
    Grid,
    address,
    cell_text,
    is_blank,
)

__all__ = ["BadCell", "Book", "Cell", "Grid", "address", "cell_text", "is_blank", "open_book"]

LONGEST_SHEET_NAME = 31

_DAMAGE = (
    CalamineError,
    ExpatError,
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    csv.Error,
    EOFError,
    LookupError,
    NotImplementedError,
    OSError,
    OverflowError,
    SyntaxError,
    ValueError,
)


@dataclass(frozen=True)
class Book:
    path: Path
    grids: Sequence[Grid]
    digest: str = ""  # of the file's bytes
    code_page: str = ""  # of a text file whose encoding had to be guessed

    def find(self, *names: str) -> Grid | None:
        """The sheet with the first of these names that there is, in either language."""
        for name in names:
            for spelling in in_every_language(name):
                keys = {name_key(spelling), name_key(spelling[:LONGEST_SHEET_NAME])}
                found = [grid for grid in self.grids if name_key(grid.name) in keys]
                if found:
                    return min(found, key=lambda grid: grid.name != spelling)
        return None


def open_book(path: Path, encoding: str | None = None, expected: Collection[str] = ()) -> Book:
    """Read a workbook, a web page or delimited text, going by the content and not the name.

    Text that is not Unicode is in `encoding`, or else in one that gives the `expected` values.
    """
    content = _content_of(path)
    try:
        with without_garbage_collection():
            return _book_of(content, path, encoding, expected)
    except InputError:
        raise
    except PasswordError:
        message = tr("“{name}” is protected with a password. Save a copy without one.")
        raise InputError(message.format(name=path.name)) from None
    except BaseException as error:
        # A failure inside the Rust reader is no Exception, and its class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        message = tr("“{name}” is damaged or incomplete. Export or save it again.")
        raise InputError(message.format(name=path.name)) from error


def _content_of(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(tr("“{name}” is a folder. Choose a file.", name=path))
        size = path.stat().st_size
        content = path.read_bytes() if 0 < size <= _grids.MOST_FILE_BYTES else b""
    except FileNotFoundError, NotADirectoryError:
        raise InputError(tr("There is no file “{name}”.", name=path)) from None
    except PermissionError as error:
        message = tr("“{name}” cannot be read: another program holds it, or you have no access.")
        raise StorageError(message.format(name=path)) from error
    except OSError as error:
        message = tr("“{name}” cannot be read: {reason}.", name=path, reason=error.strerror)
        raise StorageError(message) from error
    if size > _grids.MOST_FILE_BYTES:
        message = tr("“{name}” is larger than {limit} MB, the most that Turnstock reads.")
        limit = formats.number(_grids.MOST_FILE_BYTES / MEGABYTE)
        raise InputError(message.format(name=path.name, limit=limit))
    if not content:
        raise InputError(tr("“{name}” is empty.", name=path.name))
    return content


def _book_of(content: bytes, path: Path, encoding: str | None, expected: Collection[str]) -> Book:
    grids, code_page = None, ""
    if content.startswith(b"PK\x03\x04"):
        grids = _packed_grids(content, path)
    elif content.startswith(_xls.SIGNATURE):
        grids = _xls.read(content)
    else:
        text, code_page = decode(content, encoding or _markup.declared_encoding(content), expected)
        if _markup.fits(text):
            grids = _markup.read(text, path.stem, expected)
        elif _csv.fits(text):
            grids = [_csv.read(text, path.stem)]
    if not grids:
        message = tr(
            "“{name}” is not a workbook or list that Turnstock reads. "
            "Save it as .xlsx, .xlsm, .xls, .ods or .csv."
        )
        raise InputError(message.format(name=path.name))
    return Book(path, grids, hashlib.sha256(content).hexdigest(), code_page)


def _packed_grids(content: bytes, path: Path) -> list[Grid] | None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise PasswordError
        if sum(member.file_size for member in archive.infolist()) > _grids.MOST_UNPACKED_BYTES:
            message = tr("“{name}” unpacks to more than {limit} MB, the most that Turnstock reads.")
            limit = formats.number(_grids.MOST_UNPACKED_BYTES / MEGABYTE)
            raise InputError(message.format(name=path.name, limit=limit))
        return _ods.read(archive) if _ods.fits(archive) else _xlsx.read(archive, content)
