"""What systems export under the name .xls: a web page, a web archive or an XML Spreadsheet 2003."""

import email
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from html.parser import HTMLParser
from xml.etree import ElementTree

from turnstock.workbooks.reading.code_pages import decode
from turnstock.workbooks.reading.grids import (
    EPOCH_1900,
    EPOCH_1904,
    Allowance,
    Area,
    BadCell,
    Cell,
    Grid,
    text_cell,
)

_ARCHIVE = re.compile(r"\s*(^[\w-]+:.*\n(^\s+.*\n)*)*?^MIME-Version:", re.I | re.MULTILINE)
_PAGE = re.compile(r"\s*<([?!]|(html|head|meta|body|table|style|div|(\w+:)?Workbook)\b)", re.I)
_SPREADSHEET = re.compile(r"<(\w+:)?Workbook\b[^>]*office:spreadsheet")
_DECLARED = re.compile(rb"<(?:meta|\?xml)[^>]*(?:charset|encoding)=[\"']?(windows-125\d)", re.I)
_START = 4_000
_WIDEST_SPAN = 16_384


def fits(text: str) -> bool:
    return bool(_PAGE.match(text[:_START]) or _ARCHIVE.match(text[:_START]))


def declared_encoding(content: bytes) -> str | None:
    found = _DECLARED.search(content[:_START])
    return found[1].decode() if found else None


def read(text: str, name: str, expected: Collection[str] = ()) -> list[Grid]:
    if _SPREADSHEET.search(text[:_START]):
        return list(_worksheets(ElementTree.fromstring(text.lstrip())))
    reader = _PageReader(name)
    for page in _pages_of(text, expected) if _ARCHIVE.match(text[:_START]) else [text]:
        reader.feed(page)
    reader.close()
    grids = [sheet.grid() for sheet in reader.sheets]
    return [
        replace(grid, name=f"{name} ({n})") if n > 1 else grid for n, grid in enumerate(grids, 1)
    ]


def _pages_of(archive: str, expected: Collection[str]) -> Iterator[str]:
    for part in email.message_from_bytes(archive.lstrip().encode()).walk():
        content = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(content, bytes):
            yield decode(content, declared_encoding(content), expected).text


@dataclass
class _Sheet:
    """Cells are placed from left to right, past those that a cell above reaches down into."""

    name: str
    allowance: Allowance
    rows: list[list[Cell]] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    covered_until: dict[int, int] = field(default_factory=dict)  # column: row

    def start_row(self, number: int = 0) -> None:
        self.allowance.claim(self.name, max(number, len(self.rows) + 1), 0)
        self.rows += [[] for _ in range(max(1, number - len(self.rows)))]

    def add(self, cell: Cell, height: int, width: int, column: int = 0) -> None:
        row, cells = len(self.rows), self.rows[-1]
        column = max(column, len(cells) + 1)
        while self.covered_until.get(column, 0) >= row:
            column += 1
        self.allowance.claim(self.name, row, column + width - 1 - len(cells))
        cells += [None] * (column - 1 - len(cells)) + [cell] + [None] * (width - 1)
        if height * width > 1:
            self.merged.append(Area(row, column, row + height - 1, column + width - 1))
            self.covered_until |= dict.fromkeys(range(column, column + width), row + height - 1)

    def continue_with(self, other: _Sheet) -> None:
        above = len(self.rows)
        self.merged += [
            a._replace(top=a.top + above, bottom=a.bottom + above) for a in other.merged
        ]
        self.rows += other.rows

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def grid(self, epoch: date = EPOCH_1900, hidden: bool = False) -> Grid:
        return Grid(self.name, self.rows, self.merged, epoch, hidden)


class _PageReader(HTMLParser):
    """Each table is a sheet, unless it goes on where the one before it stopped."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.sheets: list[_Sheet] = []
        self._name, self._allowance = name, Allowance()
        self._open_tables: list[_Sheet] = []
        self._cell: Mapping[str, str | None] | None = None
        self._texts: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()  # closing tags are optional
        if tag == "table":
            self._open_tables.append(_Sheet(self._name, self._allowance))
        elif tag in ("tr", "td", "th") and self._open_tables:
            if tag == "tr" or not self._open_tables[-1].rows:
                self._open_tables[-1].start_row()
            self._cell, self._texts = None if tag == "tr" else dict(attrs), []
        elif tag in ("br", "p", "div"):
            self._texts.append(" ")

    def handle_data(self, data: str) -> None:
        if self._cell is not None and self.cdata_elem is None:
            self._texts.append(data)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        if tag == "table" and self._open_tables:
            self._keep(self._open_tables.pop())

    def close(self) -> None:
        super().close()
        if self._open_tables:
            raise EOFError  # cut off, so rows may be missing

    def _end_cell(self) -> None:
        if (attributes := self._cell) is not None:
            cell = text_cell(" ".join("".join(self._texts).split()))
            # Excel keeps the exact figure beside the rounded one, but also a date's serial number.
            exact = attributes.get("x:num") or ""
            if re.fullmatch(r"-?\d+(\.\d+)?", exact) and not re.match(r"0\d+$", str(cell)):
                cell = float(exact)
            spans = (_span(attributes.get(name)) for name in ("rowspan", "colspan"))
            self._open_tables[-1].add(cell, *spans)
        self._cell = None

    def _keep(self, table: _Sheet) -> None:
        if not any(cell is not None for row in table.rows for cell in row):
            return
        last = self.sheets[-1] if self.sheets else None
        if last and last.width == table.width and not _share_a_row(last.rows, table.rows):
            last.continue_with(table)
        else:
            self.sheets.append(table)


def _share_a_row(first: Sequence[list[Cell]], second: Sequence[list[Cell]]) -> bool:
    """As two tables with the same headers do."""
    return any(any(row) and row in first[:5] for row in second[:5])


def _span(text: str | None) -> int:
    return min(max(1, int(text)), _WIDEST_SPAN) if text and text.isdecimal() else 1


def _worksheets(workbook: ElementTree.Element) -> Iterator[Grid]:
    allowance = Allowance()
    epoch = EPOCH_1900 if workbook.find(".//{*}Date1904") is None else EPOCH_1904
    for worksheet in workbook.iterfind("{*}Worksheet"):
        sheet = _Sheet(_attributes(worksheet).get("Name", ""), allowance)
        for row in worksheet.iterfind("{*}Table/{*}Row"):
            sheet.start_row(int(_attributes(row).get("Index", 0)))
            for cell in row.iterfind("{*}Cell"):
                given = _attributes(cell)
                height, width = (
                    int(given.get(name, 0)) + 1 for name in ("MergeDown", "MergeAcross")
                )
                value = _value(cell.find("{*}Data"), "Formula" in given)
                sheet.add(value, height, width, int(given.get("Index", 0)))
        yield sheet.grid(epoch, "Hidden" in worksheet.findtext(".//{*}Visible", ""))


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _value(data: ElementTree.Element | None, has_formula: bool) -> Cell:
    if data is None:
        return BadCell() if has_formula else None
    text = "".join(data.itertext())
    match _attributes(data).get("Type") if text.strip() else None:
        case "Number":
            return float(text)
        case "DateTime":
            return text if text.endswith("Z") else date.fromisoformat(text[:10])
        case "Boolean":
            return text == "1"
        case "Error":
            return BadCell(text)
    return text or None
