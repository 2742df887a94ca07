"""A result table: rounded for display only, sorted on the values, and copied as Excel likes it."""

import csv
import io
import math
import textwrap
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QTableView,
)

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.report import Column, Format, Table, Value
from turnstock_desktop.theme import font
from turnstock_desktop.widgets.basics import ENTER_KEYS, tip
from turnstock_desktop.widgets.painting import LEFT, RIGHT, on_two_lines

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

NO_PARENT = QModelIndex()
_WIDEST_COLUMN, _NARROWEST_TEXT, _MOST_SPARE = 420, 110, 120
_NUMBER_LETTERS, _DATE_LETTERS = 9, 16  # the least that a header may have on a line
_ROWS_MEASURED = 40


def copy_cells(rows: Iterable[Sequence[str]]) -> None:
    """Text that Excel would run as a formula gets its apostrophe."""
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(
        [f"'{cell}" if _is_formula(cell) else cell for cell in row] for row in rows
    )
    QGuiApplication.clipboard().setText(text.getvalue())


def _word_by_word(column: Column) -> str:
    letters = _DATE_LETTERS if column.form is Format.DATE else _NUMBER_LETTERS
    width = max([letters, *map(len, column.label.split())])
    return textwrap.fill(column.label, width, break_on_hyphens=False)


def _is_formula(cell: str) -> bool:
    return cell.startswith(("=", "+", "-", "@")) and bool(cell[1:].strip("0123456789.,%"))


class BaseTable(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 13)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)

    def fit_columns(self) -> None:
        """Qt's own fit leaves room for a sort arrow in every header, which adds up."""
        for column in range(self.model().columnCount()):
            lines = self.model().headerData(column, Qt.Orientation.Horizontal).split("\n")
            header = max(map(self.fontMetrics().horizontalAdvance, lines)) + 22
            width = max(header, self.sizeHintForColumn(column) + 4)
            self.setColumnWidth(column, min(_WIDEST_COLUMN, width))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        rows: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda at: (at.row(), at.column())):
            rows.setdefault(index.row(), []).append(index.data(Role.EditRole) or index.data() or "")
        copy_cells(rows.values())


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.table = Table("", (), ())
        self.order: list[int] = []
        self.is_cramped = False
        self._sorted_by = -1, Qt.SortOrder.AscendingOrder

    def load(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.order = table, list(range(len(table.rows)))
        column, direction = self._sorted_by
        if 0 <= column < len(table.columns):
            self.order.sort(
                key=lambda row: _sort_key(table.rows[row][column]),
                reverse=direction == Qt.SortOrder.DescendingOrder,
            )
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = column, order
        self.load(self.table)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.columns):
            if role == Role.DisplayRole:
                column = self.table.columns[section]
                return _word_by_word(column) if self.is_cramped else on_two_lines(column.label)
            if role == Role.TextAlignmentRole:
                return self._alignment(section)
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Role.FontRole and self.order[index.row()] in self.table.marked:
            return font(strong=True)
        if role not in (Role.DisplayRole, Role.EditRole, Role.ToolTipRole):
            return None
        row, column = self.order[index.row()], index.column()
        value = self.table.rows[row][column]
        text = self.table.form_at(row, column).show(value)
        if isinstance(value, date) and role != Role.EditRole:  # Excel reads no weekday
            text = formats.long_day(value)
        return tip(text) if role == Role.ToolTipRole else text

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT if self.table.columns[column].form is Format.TEXT else RIGHT


def _sort_key(value: Value) -> tuple[int, float, str]:
    match value:
        case None:
            return 2, 0, ""
        case str():
            return 1, 0, value.casefold()
        case date():
            return 0, value.toordinal(), ""
        case Estimate():
            return 0, value.mean, ""
    return 0, value, ""


class TableView(BaseTable):
    chosen = Signal(int)  # a row of the table, by Enter or a double click

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._model = _Model(self)
        self._needed: dict[bool, list[int]] = {False: [], True: []}  # by each column, if cramped
        self._most_rows = 0
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.doubleClicked.connect(self._choose)

    @property
    def table(self) -> Table:
        return self._model.table

    @property
    def current_row(self) -> int | None:
        index = self.currentIndex()
        return self._model.order[index.row()] if index.isValid() else None

    def load(self, table: Table, current: int | None = None) -> None:
        scrolled = self.verticalScrollBar().value()
        self._model.load(table)
        for is_cramped in self._needed:
            self._model.is_cramped = is_cramped
            self.fit_columns()
            self._needed[is_cramped] = list(map(self.columnWidth, range(len(table.columns))))
        self._share_out_width()
        if current is not None and current < len(table.rows):
            self.selectRow(self._model.order.index(current))
        self.verticalScrollBar().setValue(scrolled)

    @property
    def natural_width(self) -> int:
        return sum(self._needed[False]) + 2 * self.frameWidth()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._share_out_width()

    def _share_out_width(self) -> None:
        """Spare room goes to a last column of text, or else to all. Too little narrows texts."""
        room = self.viewport().width()
        self._model.is_cramped = room < sum(self._needed[False])
        widths = list(self._needed[self._model.is_cramped])
        if not widths:
            return
        self._model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(widths) - 1)
        spare = room - sum(widths)
        texts = [at for at, one in enumerate(self.table.columns) if one.form is Format.TEXT]
        if spare < 0:
            slack = {at: max(0, widths[at] - _NARROWEST_TEXT) for at in texts}
            cut = min(1.0, -spare / max(1, sum(slack.values())))
            widths = [width - math.ceil(cut * slack.get(at, 0)) for at, width in enumerate(widths)]
        elif len(widths) - 1 in texts:
            widths[-1] += spare
        else:
            widths = [width + min(_MOST_SPARE, spare // len(widths)) for width in widths]
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)
        self.updateGeometries()
        if self._most_rows:
            self.fit_height(self._most_rows)

    def fit_height(self, most_rows: int = 14) -> None:
        """From now on. A text that is too long for its column takes more lines."""
        self._most_rows, rows = most_rows, range(len(self.table.rows))[:most_rows]
        usual = self.verticalHeader().defaultSectionSize()
        self.setWordWrap(len(self.table.rows) <= most_rows)
        for row in rows:
            needed = self.sizeHintForRow(row) + 6 if self.wordWrap() else 0
            self.setRowHeight(row, max(usual, needed))
        bars = self.horizontalHeader().sizeHint() + self.horizontalScrollBar().sizeHint()
        self.setFixedHeight(sum(map(self.rowHeight, rows)) + bars.height() + 4)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            self._choose()
        else:
            super().keyPressEvent(event)

    def _choose(self) -> None:
        if (row := self.current_row) is not None:
            self.chosen.emit(row)
