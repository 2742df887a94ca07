"""A long sheet of a zipped workbook, read a few thousand rows at a time on several cores.

calamine would hold all of it twice, at some 70 bytes a cell. So it is handed small workbooks,
each with the same styles and texts and a part of the rows.
"""

import io
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook

from turnstock.common.progress import available_cores
from turnstock.workbooks.reading.rectangles import sheet_of

PIECE_BYTES = 1 << 20

_MOST_THREADS = 3  # more would only wait for Python to take their cells
_START, _END = b"<sheetData>", b"</sheetData></worksheet>"
# Without this, calamine goes through all rows a second time in search of merged cells.
_NONE_MERGED = b"<mergeCells></mergeCells>"
_SHARED = ("_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml")
_TEXTS = "xl/sharedstrings.xml"


def whole_rows(archive: ZipFile, member: str, size: int) -> Iterator[bytes]:
    """A sheet's XML in pieces that end where a row ends, as far as rows can be found."""
    rest = b""
    with archive.open(member) as stream:
        while chunk := stream.read(size):
            rows, end, rest = (rest + chunk).rpartition(b"</row>")
            if not end:
                rows, rest = rest, b""
            yield rows + end
    yield rest


def holds_any(xml: bytes, signs: Iterable[bytes]) -> bool:
    """A search for one byte is many times as quick, and mostly settles it."""
    return any(all(byte in xml for byte in sign) and sign in xml for sign in signs)


def in_pieces(
    archive: ZipFile, members: Mapping[str, str], member: str, name: str
) -> Iterator[CalamineSheet]:
    """Raises CalamineError or ValueError for a sheet that cannot be cut up in this way."""
    shared = {members[k]: archive.read(members[k]) for k in (*_SHARED, _TEXTS) if k in members}
    size = max(PIECE_BYTES, 8 * sum(map(len, shared.values())))  # each piece reads those again

    def workbook_of(xml: bytes) -> CalamineWorkbook:
        stream = io.BytesIO()
        with ZipFile(stream, "w") as small:
            for path, content in (*shared.items(), (member, xml)):
                small.writestr(path, content)
        stream.seek(0)
        return CalamineWorkbook.from_filelike(stream)

    threads = min(available_cores(), _MOST_THREADS)
    with ThreadPoolExecutor(threads) as pool:
        coming: deque[Future[CalamineSheet]] = deque()
        for xml in _as_sheets(whole_rows(archive, member, size)):
            coming.append(pool.submit(sheet_of, workbook_of(xml), name))
            if len(coming) > threads:
                yield coming.popleft().result()
        while coming:
            yield coming.popleft().result()


def _as_sheets(pieces: Iterator[bytes]) -> Iterator[bytes]:
    head, rows = next(pieces).split(_START)
    for following in pieces:
        if not rows.endswith(b"</row>"):
            rows += following
        elif holds_any(rows, (b"<![CDATA[", b"<!--")):
            raise ValueError("what looks like the end of a row may be text")
        elif holds_any(rows, (b"</sheetData",)):
            raise ValueError("the rows have ended already")
        else:
            yield b"".join((head, _NONE_MERGED, _START, rows, _END))
            rows = following
    yield head + _START + rows
