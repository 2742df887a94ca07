"""Excel 97-2003 workbooks.

calamine reads the values, but blanks errors and holds each sheet as one rectangle. A walk over the
file's records ([MS-CFB] and [MS-XLS]) finds the errors and the sizes first.
"""

import io
import struct
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.workbooks.reading.grids import (
    EPOCH_1900,
    EPOCH_1904,
    Allowance,
    BadCell,
    Grid,
    address,
    is_sparse,
    pad,
    padded_width,
    put,
)
from turnstock.workbooks.reading.rectangles import contents_of, sheet_of

SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")

_LAST_SECTOR_NUMBER = 0xFFFFFFFA
_SMALL_STREAM_BYTES = 4096
_SMALL_SECTOR_BYTES = 64
_ENTRY_BYTES = 128

_BEGIN, _END, _PASSWORD, _DATE_1904, _SHEET = 0x809, 0x0A, 0x2F, 0x22, 0x85
_NUMBER_FORMAT, _STYLE = 0x41E, 0xE0
_FORMULA, _BOOLEAN_OR_ERROR, _NUMBER_RUN = 0x06, 0x205, 0xBD
_VALUE_RECORDS = {_FORMULA, _BOOLEAN_OR_ERROR, _NUMBER_RUN, 0xD6, 0xFD, 0x203, 0x204, 0x27E}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


@dataclass
class _Survey:
    rows: int = 0
    columns: int = 0
    filled_cells: int = 0
    errors: list[tuple[int, int, int]] = field(default_factory=list)  # row, column, code
    padded: list[tuple[int, int, int]] = field(default_factory=list)  # row, column, width


def read(content: bytes) -> list[Grid] | None:
    """None for another kind of Office file."""
    stream = _workbook_stream(content)
    if stream is None:
        return None
    epoch, starts = EPOCH_1900, []
    format_widths, style_widths = {}, []
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            raise PasswordError
        if kind == _DATE_1904 and body[0]:
            epoch = EPOCH_1904
        elif kind == _SHEET:
            starts.append(int.from_bytes(body[:4], "little"))
        elif kind == _NUMBER_FORMAT:
            format_widths[body[:2]] = padded_width(body[5:].replace(b"\0", b"").decode("latin-1"))
        elif kind == _STYLE:
            style_widths.append(format_widths.get(body[2:4], 0))
    surveys = [_survey(stream, start, dict(enumerate(style_widths))) for start in starts]
    allowance = Allowance()
    for survey in surveys:
        if is_sparse(survey.rows, survey.columns, survey.filled_cells):
            message = tr(
                "A sheet has stray cells as far away as {address}. Remove them, or save the file "
                "as .xlsx."
            )
            raise InputError(message.format(address=address(survey.rows, survey.columns)))
        allowance.claim("", survey.rows, survey.rows * survey.columns)

    grids = []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as values:
        for sheet, survey in zip(values.sheets_metadata, surveys, strict=True):
            if sheet.typ == SheetTypeEnum.WorkSheet:
                rows, merged = contents_of([sheet_of(values, sheet.name)])
                for row, column, code in survey.errors:
                    put(rows, row, column, BadCell(_ERRORS.get(code, "#N/A")))
                for row, column, width in survey.padded:
                    pad(rows, row, column, width)
                hidden = sheet.visible != SheetVisibleEnum.Visible
                grids.append(Grid(sheet.name, rows, merged, epoch, hidden))
    return grids


def _survey(stream: bytes, start: int, padding: Mapping[int, int]) -> _Survey:
    survey = _Survey()
    for kind, body in _records(stream, start):
        if kind in _VALUE_RECORDS:
            row, column = (index + 1 for index in struct.unpack_from("<HH", body))
            count = (len(body) - 6) // 6 if kind == _NUMBER_RUN else 1
            survey.rows = max(survey.rows, row)
            survey.columns = max(survey.columns, column + count - 1)
            survey.filled_cells += count
            for index in range(count):
                if width := padding.get(struct.unpack_from("<H", body, 4 + 6 * index)[0]):
                    survey.padded.append((row, column + index, width))
            if kind == _BOOLEAN_OR_ERROR and body[7]:
                survey.errors.append((row, column, body[6]))
            elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
                survey.errors.append((row, column, body[8]))
    return survey


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that begins at `position`, without those of charts within it."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, position)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _workbook_stream(content: bytes) -> bytes | None:
    """The file is a small file system: streams are chains of sectors, linked in a table."""
    sector_bytes = 1 << struct.unpack_from("<H", content, 30)[0]
    directory_start, _, _, small_table_start, _, next_index = struct.unpack_from("<6I", content, 48)
    sectors = content[sector_bytes:]

    def sector(number: int) -> bytes:
        return sectors[number * sector_bytes : (number + 1) * sector_bytes]

    table_sectors = _numbers(content[76:512])
    while next_index <= _LAST_SECTOR_NUMBER:
        *more, next_index = _numbers(sector(next_index))
        table_sectors += more
        if len(table_sectors) > len(content) // 4:
            raise ValueError("the index of sectors loops")
    table = _numbers(b"".join(map(sector, dict.fromkeys(table_sectors))))

    directory = _chain(sectors, sector_bytes, table, directory_start)
    streams: dict[str, tuple[int, ...]] = {}
    for offset in range(0, len(directory), _ENTRY_BYTES):
        name = directory[offset : offset + 64].decode("utf-16-le", "replace").partition("\0")[0]
        streams.setdefault(name.lower(), struct.unpack_from("<II", directory, offset + 116))
    if "encryptedpackage" in streams:
        raise PasswordError
    entry = streams.get("workbook") or streams.get("book")
    if entry is None:
        return None
    start, size = entry
    if size >= _SMALL_STREAM_BYTES:
        return _chain(sectors, sector_bytes, table, start)[:size]
    small_sectors = _chain(sectors, sector_bytes, table, next(iter(streams.values()))[0])
    small_table = _numbers(_chain(sectors, sector_bytes, table, small_table_start))
    return _chain(small_sectors, _SMALL_SECTOR_BYTES, small_table, start)[:size]


def _numbers(content: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<I", content)]


def _chain(sectors: bytes, sector_bytes: int, table: list[int], number: int) -> bytes:
    parts: list[bytes] = []
    while number <= _LAST_SECTOR_NUMBER:
        if max(number, len(parts)) * sector_bytes >= len(sectors):
            raise ValueError("a chain of sectors loops, or leaves the file")
        parts.append(sectors[number * sector_bytes : (number + 1) * sector_bytes])
        number = table[number]
    return b"".join(parts)
