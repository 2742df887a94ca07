"""Excel's zipped workbooks.

calamine reads the values. It blanks errors and uncalculated formulas, and holds a sheet as one
rectangle, so each sheet is surveyed first for such cells and for its true size.
"""

import io
import posixpath
import re
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineWorkbook

from turnstock.workbooks.reading import pieces
from turnstock.workbooks.reading.grids import (
    EPOCH_1900,
    EPOCH_1904,
    MOST_CELLS,
    Allowance,
    Area,
    BadCell,
    Cell,
    Grid,
    column_number,
    is_sparse,
    pad,
    padded_width,
    plain_cells,
    put,
)
from turnstock.workbooks.reading.rectangles import contents_of, sheet_of

_CHUNK_BYTES = 1 << 20
_TRUE = ("1", "true")
_ADDRESS = re.compile(r"\$?([A-Za-z]+)\$?(\d+)")
_CELL_COLUMN = re.compile(rb'<c r="([A-Z]+)')
_CELL_ROW = re.compile(rb'<c r="[A-Z]+(\d+)"')
_VALUELESS_FORMULA = re.compile(rb"<f\b[^>]*(?:/>|>[^<]*</f>)(?!<v>[^<])")


@dataclass
class _Survey:
    rows: int = 0
    columns: int = 0
    filled_cells: int = 0
    has_addresses: bool = False  # every cell is known to name its place
    bad_cells: dict[tuple[int, int], BadCell] = field(default_factory=dict)
    padded: list[tuple[int, int, int]] = field(default_factory=list)  # row, column, width


def read(archive: ZipFile, content: bytes) -> list[Grid] | None:
    """None for an archive that holds something else."""
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    if "xl/workbook.xml" not in members:
        return None
    workbook = ElementTree.fromstring(archive.read(members["xl/workbook.xml"]))
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    worksheets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:].lower()
        for link in links
        if link.get("Type", "").endswith("/worksheet")
    }
    epoch = EPOCH_1904 if _is_set(workbook, "workbookPr", "date1904") else EPOCH_1900
    never_calculated = _is_set(workbook, "calcPr", "fullCalcOnLoad")

    styles = members.get("xl/styles.xml")
    padding = _padding_by_style(archive.read(styles)) if styles else {}

    allowance = Allowance()
    surveyed = []
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if link in worksheets:
            name, member = sheet.attrib["name"], members[worksheets[link]]
            survey = _quick_survey(archive, member, never_calculated, padding)
            if survey is None:
                survey = _Surveyor(name, never_calculated, padding).survey(archive, member)
            sparse = is_sparse(survey.rows, survey.columns, survey.filled_cells)
            cells = survey.filled_cells if sparse else survey.rows * survey.columns
            allowance.claim(name, survey.rows, cells)
            hidden = sheet.get("state", "visible") != "visible"
            surveyed.append((name, member, hidden, sparse, survey))

    grids = []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as values:
        for name, member, hidden, sparse, survey in surveyed:
            merged: list[Area] = []
            if sparse:
                rows = _sparse_rows(content, name, allowance)
            elif survey.has_addresses and (long := _long_contents(archive, members, member, name)):
                rows, merged = long
            else:
                rows, merged = contents_of([sheet_of(values, name)])
            for (row, column), bad_cell in survey.bad_cells.items():
                put(rows, row, column, bad_cell)
            for row, column, width in survey.padded:
                pad(rows, row, column, width)
            grids.append(Grid(name, rows, merged, epoch, hidden))
    return grids


def _long_contents(
    archive: ZipFile, members: Mapping[str, str], member: str, name: str
) -> tuple[list[Sequence[Cell]], list[Area]] | None:
    """None for a sheet that is short or oddly written, which is read at once."""
    if archive.getinfo(member).file_size > pieces.PIECE_BYTES:
        with suppress(CalamineError, ValueError):
            return contents_of(pieces.in_pieces(archive, members, member, name))
    return None


def _is_set(workbook: ElementTree.Element, element: str, attribute: str) -> bool:
    return any(found.get(attribute) in _TRUE for found in workbook.iterfind("{*}" + element))


def _padding_by_style(xml: bytes) -> dict[str, int]:
    styles = ElementTree.fromstring(xml)
    widths = {
        found.get("numFmtId"): padded_width(found.get("formatCode", ""))
        for found in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        str(index): width
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (width := widths.get(style.get("numFmtId")))
    }


def _sparse_rows(content: bytes, name: str, allowance: Allowance) -> list[Sequence[Cell]]:
    """openpyxl is slower, but spends nothing on the gap up to a far-away cell."""
    import openpyxl

    rows: list[Sequence[Cell]] = []
    with warnings.catch_warnings(action="ignore"):
        workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheet = workbook[name]
        sheet.reset_dimensions()
        for values in sheet.iter_rows(values_only=True):
            width = len(values)
            while width and values[width - 1] is None:
                width -= 1
            allowance.claim(name, len(rows), values[:width].count(None))
            rows.append(plain_cells(values[:width]) if width else ())
        workbook.close()
    while rows and not rows[-1]:
        rows.pop()
    return rows


def _quick_survey(
    archive: ZipFile, member: str, never_calculated: bool, padding: Mapping[str, int]
) -> _Survey | None:
    """The size of a compact sheet in the usual spelling with only plain cells; else None."""
    survey = _Survey(has_addresses=True)
    signs = [b"<c>", b":c>", b't="e"', b"t='e'", *(f' s="{style}"'.encode() for style in padding)]
    for xml in pieces.whole_rows(archive, member, _CHUNK_BYTES):
        columns = _CELL_COLUMN.findall(xml)
        if (
            len(columns) != xml.count(b"<c ")
            or (columns and not xml.endswith(b"</row>"))
            or pieces.holds_any(xml, signs)
            or (never_calculated and pieces.holds_any(xml, [b"</f><v>0</v>"]))
            or (pieces.holds_any(xml, [b"<f"]) and _VALUELESS_FORMULA.search(xml))
        ):
            return None
        if columns:
            widest = max(column_number(letters.decode()) for letters in set(columns))
            survey.columns = max(survey.columns, widest)
            last_cell = xml[xml.rfind(b"<c ") :]
            survey.rows = max(survey.rows, int(_CELL_ROW.findall(last_cell)[0]))
            survey.filled_cells += xml.count(b"</c>")
        if survey.filled_cells > MOST_CELLS:
            return survey
    if not survey.filled_cells or is_sparse(survey.rows, survey.columns, survey.filled_cells):
        return None
    return survey


class _Surveyor:
    """Walks every cell of a sheet, however its XML is spelt."""

    def __init__(self, name: str, never_calculated: bool, padding: Mapping[str, int]) -> None:
        self._name = name
        self._padding = padding
        self._found = _Survey()
        self._allowance = Allowance()
        self._row = self._column = 0
        self._cell_type = ""
        self._has_formula = self._in_value = False
        self._value: str | None = None
        # A program that cannot calculate stores 0 for every formula, and asks Excel to do it.
        self._placeholders: list[tuple[int, int]] | None = [] if never_calculated else None

    def survey(self, archive: ZipFile, member: str) -> _Survey:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        with archive.open(member) as stream:
            parser.ParseFile(stream)
        self._found.bad_cells |= dict.fromkeys(self._placeholders or (), BadCell())
        return self._found

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        match tag.rpartition(":")[2]:
            case "c":
                self._column += 1
                if place := _ADDRESS.fullmatch(attributes.get("r", "")):
                    self._row, self._column = int(place[2]), column_number(place[1])
                self._cell_type = attributes.get("t", "")
                self._has_formula, self._value = False, None
                if width := self._padding.get(attributes.get("s", "")):
                    self._found.padded.append((self._row, self._column, width))
            case "v" | "is":
                self._in_value, self._value = True, ""
            case "f":
                self._has_formula = True
            case "row":
                self._allowance.claim(self._name, self._found.rows, 0)
                self._row, self._column = int(attributes.get("r", self._row + 1)), 0

    def _text(self, text: str) -> None:
        if self._in_value:
            self._value = text

    def _end(self, tag: str) -> None:
        self._in_value = False
        is_cell = tag == "c" or tag.endswith(":c")
        if not is_cell or (self._value is None and not self._has_formula):
            return
        found, place = self._found, (self._row, self._column)
        found.rows, found.columns = max(found.rows, self._row), max(found.columns, self._column)
        found.filled_cells += 1
        is_empty_text = self._value == "" and self._cell_type in ("str", "inlineStr")
        if self._cell_type == "e":
            found.bad_cells[place] = BadCell(self._value or "#N/A")
        elif self._has_formula and not self._value and not is_empty_text:
            found.bad_cells[place] = BadCell()
        elif self._has_formula and self._placeholders is not None:
            if self._value == "0":
                self._placeholders.append(place)
            else:
                self._placeholders = None
