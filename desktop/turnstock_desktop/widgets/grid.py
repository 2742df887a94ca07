"""An editable table of declared records, which takes a paste from Excel."""

import csv
import io
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from turnstock.common.errors import InputError, Problem, refuse
from turnstock.common.fields import Field, Kind, build, fields_of, values_of
from turnstock.common.language import tr
from turnstock_desktop.theme import current_theme
from turnstock_desktop.widgets.basics import ENTER_KEYS, Choice, tip
from turnstock_desktop.widgets.forms import parse_typed
from turnstock_desktop.widgets.painting import LEFT, RIGHT, on_two_lines
from turnstock_desktop.widgets.tables import (
    NO_PARENT,
    BaseTable,
    Index,
    Role,
)


@dataclass(frozen=True)
class _Refused:
    """Typed text that is no value. It stays, marked, until the planner mends it."""

    text: str
    message: str


class _Model(QAbstractTableModel):
    """Columns of labels come first. With them the rows are fixed; without, a blank one follows."""

    def __init__(self, parent: QWidget, fields: Sequence[Field], headings: Sequence[str]) -> None:
        super().__init__(parent)
        self.fields, self.headings = fields, headings
        self.rows: list[dict[str, Any]] = []
        self.labels: Sequence[Sequence[str]] = ()

    def field_at(self, column: int) -> Field | None:
        place = column - len(self.headings)
        return self.fields[place] if 0 <= place < len(self.fields) else None

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return len(self.rows) + (not self.headings)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return len(self.headings) + len(self.fields)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if self.field_at(index.column()) else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return section + 1 if role == Role.DisplayRole else None
        field = self.field_at(section)
        if role == Role.TextAlignmentRole:
            return _alignment(field)
        if role == Role.ToolTipRole and field:
            return tip(f"{tr(field.help)} ({field.expected()})".strip())
        if role != Role.DisplayRole:
            return None
        if field is None:
            return self.headings[section]
        label = tr(field.label)
        has_unit = field.unit and not label.endswith((")", tr(field.unit)))
        return on_two_lines(f"{label} ({tr(field.unit)})" if has_unit else label)

    def data(self, index: Index, role: int = 0) -> Any:
        field = self.field_at(index.column())
        if role == Role.TextAlignmentRole:
            return _alignment(field)
        if field is None:
            return self.labels[index.row()][index.column()] if role == Role.DisplayRole else None
        value = self.rows[index.row()].get(field.name) if index.row() < len(self.rows) else None
        if role in (Role.DisplayRole, Role.EditRole):
            return value.text if isinstance(value, _Refused) else field.text(value)
        if isinstance(value, _Refused) and role == Role.ToolTipRole:
            return tip(value.message)
        if isinstance(value, _Refused) and role == Role.BackgroundRole:
            return QColor(current_theme().error_ground)
        return None

    def setData(self, index: Index, value: Any, role: int = 2) -> bool:
        if value != self.data(index):  # or a rounded figure would replace the exact one
            self.put({(index.row(), index.column()): str(value)})
        return True

    def put(self, cells: Mapping[tuple[int, int], str]) -> None:
        last = max((row for (row, _), text in cells.items() if text.strip()), default=-1)
        if (extra := last + 1 - len(self.rows)) > 0:
            self.beginInsertRows(NO_PARENT, self.rowCount(), self.rowCount() + extra - 1)
            self.rows += [{} for _ in range(extra)]
            self.endInsertRows()
        for (row, column), text in cells.items():
            if (field := self.field_at(column)) and row < len(self.rows):
                try:
                    self.rows[row][field.name] = parse_typed(field, text) if text.strip() else None
                except InputError as error:
                    self.rows[row][field.name] = _Refused(text, str(error))
        self.dataChanged.emit(
            self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1)
        )


def filled_cells(record: Any) -> dict[str, Any]:
    """A row for the grid, in which a default stays empty."""
    fields = fields_of(record.__class__)
    return {
        name: value for name, value in values_of(record).items() if value != fields[name].default
    }


def _alignment(field: Field | None) -> Qt.AlignmentFlag:
    return RIGHT if field and field.kind in (Kind.WHOLE, Kind.NUMBER) else LEFT


class _Delegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        field = model.field_at(index.column()) if isinstance(model, _Model) else None
        if field is None or field.kind not in (Kind.CHOICE, Kind.YES_NO):
            return super().createEditor(parent, option, index)
        texts = ["", *(field.text(value) for value in field.choices or (True, False))]
        choice = Choice(tr(field.label), {text: text for text in texts})
        choice.setParent(parent)
        return choice

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, Choice):
            model.setData(index, editor.value)
        else:
            super().setModelData(editor, model, index)


class RecordGrid(BaseTable):
    edited = Signal()
    refused = Signal(str)

    def __init__(
        self,
        name: str,
        record_type: type,
        names: Sequence[str] | None = None,
        headings: Sequence[str] = (),
        fixed: Mapping[str, Any] | None = None,
    ) -> None:
        """`headings` name columns of labels; `fixed` holds the fields that are not shown."""
        super().__init__(name)
        self._fixed = fixed or {}
        self._tabbed = (-1, -1), 0  # the cell that Tab reached, and the column that it began in
        self._record_type = record_type
        fields = fields_of(record_type)
        shown = [fields[name] for name in names or fields if not fields[name].hidden]
        self._model = _Model(self, shown, headings)
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setTabKeyNavigation(False)
        self.verticalHeader().setVisible(not headings)
        self.setEditTriggers(
            QAbstractItemView.EditTrigger.AnyKeyPressed
            | QAbstractItemView.EditTrigger.DoubleClicked
            | QAbstractItemView.EditTrigger.EditKeyPressed
        )
        self._model.dataChanged.connect(self.fit_columns)
        self._model.dataChanged.connect(self.edited)

    @property
    def rows(self) -> list[dict[str, Any]]:
        return self._model.rows

    def load(self, rows: Sequence[Mapping[str, Any]], labels: Sequence[Sequence[str]] = ()) -> None:
        self._model.beginResetModel()
        self._model.rows, self._model.labels = [dict(row) for row in rows], labels
        self._model.endResetModel()
        self.fit_columns()
        self.setCurrentIndex(self._model.index(0, len(self._model.headings)))

    def cells_of(self, row: int) -> tuple[dict[str, Any], dict[str, str]]:
        """Its values, and the texts that were refused."""
        cells = self.rows[row] if row < len(self.rows) else {}
        refused = {name: one.text for name, one in cells.items() if isinstance(one, _Refused)}
        return {n: one for n, one in cells.items() if one is not None and n not in refused}, refused

    def text_at(self, row: int, name: str) -> str:
        return str(self._model.index(row, self._column_of(name)).data() or "")

    def put(self, row: int, texts: Mapping[str, str]) -> None:
        """As if the planner had typed them."""
        self._model.put({(row, self._column_of(name)): text for name, text in texts.items()})

    def _column_of(self, name: str) -> int:
        return len(self._model.headings) + [field.name for field in self._model.fields].index(name)

    def show_fields(self, names: Collection[str], shown: bool) -> None:
        for name in names:
            self.setColumnHidden(self._column_of(name), not shown)
        self.fit_columns()

    def records(self) -> list[Any]:
        """Or an InputError. In a table that grows, blank rows do not count."""
        records, problems = list[Any](), list[Problem]()
        for number, cells in enumerate(self.rows):
            filled = {name: value for name, value in cells.items() if value is not None}
            if not filled and not self._model.headings:
                continue
            try:
                refused = [value for value in filled.values() if isinstance(value, _Refused)]
                refuse(Problem(value.message) for value in refused)
                records.append(build(self._record_type, {**self._fixed, **cells}))
            except InputError as error:
                labels = self._model.labels
                place = labels[number][0] if labels else tr("Row {number}", number=number + 1)
                problems += [replace(p, message=f"{place}: {p.message}") for p in error.problems]
        refuse(problems)
        return records

    def finished_records(self) -> list[Any]:
        """With what is still being typed."""
        self.finish_typing()
        return self.records()

    def finish_typing(self) -> None:
        if self.state() == QAbstractItemView.State.EditingState and (editor := self.focusWidget()):
            self.commitData(editor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste(QGuiApplication.clipboard().text())
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._model.put({(at.row(), at.column()): "" for at in self.selectedIndexes()})
        elif event.key() not in ENTER_KEYS:
            super().keyPressEvent(event)
        elif self.state() != QAbstractItemView.State.EditingState:
            self._step_down()

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes along the row, and leaves the table at either end of it."""
        return (self.hasFocus() and self._step_along(forward)) or super().focusNextPrevChild(
            forward
        )

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        hints = QStyledItemDelegate.EndEditHint
        super().closeEditor(editor, hints.NoHint)
        if hint == hints.SubmitModelCache:
            self._step_down()
        elif hint in (hints.EditNextItem, hints.EditPreviousItem):
            is_forward, row = hint == hints.EditNextItem, self.currentIndex().row()
            next_row = self._model.index(row + 1, len(self._model.headings))
            if not self._step_along(is_forward) and is_forward and next_row.isValid():
                self.setCurrentIndex(next_row)  # or the next entry would replace this one

    def _step_along(self, forward: bool) -> bool:
        at = self.currentIndex()
        column = at.column() + (1 if forward else -1)
        if not at.isValid() or self._model.field_at(column) is None or self.isColumnHidden(column):
            return False
        self._tabbed = (at.row(), column), self._entry_column()
        self.setCurrentIndex(at.siblingAtColumn(column))
        return True

    def _step_down(self) -> None:
        below = self._model.index(self.currentIndex().row() + 1, self._entry_column())
        if below.isValid():
            self.setCurrentIndex(below)

    def _entry_column(self) -> int:
        """As in Excel, Enter returns to the column in which a run of Tabs began."""
        at, (reached, began) = self.currentIndex(), self._tabbed
        return began if reached == (at.row(), at.column()) else at.column()

    def _paste(self, text: str) -> None:
        lines = [line or [""] for line in csv.reader(io.StringIO(text), "excel-tab")]
        try:
            self._model.put(self._pasted_cells(lines))
        except InputError as error:
            self.refused.emit(tr("Nothing was pasted: {why}", why=error))

    def _pasted_cells(self, lines: list[list[str]]) -> dict[tuple[int, int], str]:
        """From the current cell on; or, if the lines start with labels, in the rows they name."""
        model, at = self._model, self.currentIndex()
        first, top = max(0, at.column()), max(0, at.row())
        rows = list(range(top, top + len(lines)))
        named = {labels[0].casefold(): number for number, labels in enumerate(model.labels)}
        keys = [line[0].strip().casefold() for line in lines]
        if first < len(model.headings) or any(key in named and len(key) > 2 for key in keys):
            if unknown := [key for key in keys if key not in named]:
                raise InputError(tr("there is no row for “{name}”.", name=unknown[0]))
            if len(set(keys)) < len(keys):
                raise InputError(tr("two lines are for the same row."))
            rows, first = [named[key] for key in keys], len(model.headings)
            lines = [line[1:] for line in lines]
        too_wide = first + max(map(len, lines), default=0) > model.columnCount()
        if too_wide or (model.headings and max(rows, default=0) >= len(model.rows)):
            raise InputError(tr("the copied cells do not fit from here."))
        return {
            (row, first + place): cell
            for row, line in zip(rows, lines, strict=True)
            for place, cell in enumerate(line)
        }
