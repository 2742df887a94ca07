"""A form for any declared record. It validates as you type."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from turnstock.common import formats
from turnstock.common.errors import InputError, Problem, refuse
from turnstock.common.fields import Field, Kind, build, fields_of
from turnstock.common.language import current_language, tr
from turnstock.common.parsing import DateOrder, number_readings
from turnstock_desktop.widgets.basics import (
    Choice,
    Label,
    Tick,
    column,
    leave_undo_to_the_plan,
    panel,
    row,
    tip,
)
from turnstock_desktop.widgets.fee_table import FeeTable
from turnstock_desktop.widgets.weekdays import WeekdayTicks

_UNIT_WIDTH = 72
_MOST_DECIMALS = 8
_Table = FeeTable | WeekdayTicks  # several controls for one text, on a line under its label


def parse_typed(field: Field, text: str) -> Any:
    """Both decimal marks work. In a form like 1.250, only the language's own is taken as one."""
    own = formats.decimal_mark()
    order: DateOrder | None = "day-first" if current_language() == "nl" else None
    if field.is_share and "%" not in text and min(number_readings(text).values(), default=0) > 1:
        text += "%"  # 95 can only mean 95%
    return field.parse(text, own if own in text else None, order)


class Form(QObject):
    """The editors of a record's fields, which `grid` lays out, all or some at a time."""

    edited = Signal(str)  # on every key
    finished = Signal(str)  # on leaving a field, on Enter, and on a choice
    entered = Signal()
    marked = Signal(object)  # the problems that now show

    def __init__(
        self,
        parent: QObject,
        record_type: type,
        values: Mapping[str, Any] | None = None,
        make: Callable[[dict[str, Any]], Any] | None = None,
    ) -> None:
        """`make` turns the changed values into the record, where building it anew will not do."""
        super().__init__(parent)
        self.fields = {name: f for name, f in fields_of(record_type).items() if not f.hidden}
        self.editors: dict[str, QWidget] = {}
        self._make = make or (lambda changes: build(record_type, {**self._loaded, **changes}))
        self._loaded: dict[str, Any] = {}
        self._loaded_texts: dict[str, str] = {}
        self._problems: dict[str, Label] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._words: dict[str, QBoxLayout] = {}
        self._start = values or {}

    def grid(self, names: Iterable[str] | None = None, *, with_help: bool = False) -> QWidget:
        """With help, the words take the spare room and the editors line up on the right."""
        layout = QGridLayout()
        layout.setHorizontalSpacing(12)
        layout.setVerticalSpacing(0)
        layout.setColumnStretch(0 if with_help else 1, 1)
        for name in self.fields if names is None else names:
            field, place = self.fields[name], layout.rowCount()
            editor = self.editors[name] = self.create_editor(field)
            editor.setAccessibleName(tr(field.label))
            editor.setAccessibleDescription(tr(field.help))
            editor.setToolTip(tip(tr(field.help)))
            is_table = isinstance(editor, _Table)
            unit = f" ({tr(field.unit)})" if is_table and field.unit else ""
            label = Label(tr(field.label) + unit, wraps=with_help)
            label.setBuddy(editor)
            notes = [Label(tr(field.help), "small")] if with_help and field.help else []
            self._words[name] = column(None, label, *notes, None, spacing=0)
            words = panel(self._words[name])
            entry = editor if is_table else self._entry(field, editor, with_help)
            for part in (words, entry):
                part.setContentsMargins(0, *((4, 0, 4) if with_help else (2, 0, 2)))
            layout.addWidget(words, place, 0, 1, 1 + is_table)
            layout.addWidget(entry, place + is_table, 1 - is_table, 1, 1 + is_table)
            self._rows[name] = [words, entry]
            problem = self._problems[name] = Label(role="problem")
            problem.hide()
            layout.addWidget(problem, place + 2, 0, 1, 2)
            self._load(name, self._start)
        return panel(layout)

    def _entry(self, field: Field, editor: QWidget, with_help: bool) -> QWidget:
        is_wide = field.kind in (Kind.TEXT, Kind.NUMBERS) or (
            with_help and field.kind is Kind.CHOICE
        )
        unit = Label(tr(field.unit), "muted", wraps=with_help)
        if with_help and not is_wide and field.kind is not Kind.DATE:
            unit.setFixedWidth(_UNIT_WIDTH)
        elif with_help:
            editor.setFixedWidth(96 + _UNIT_WIDTH)
        return panel(row(editor, unit, *([] if is_wide else [None]), spacing=6))

    def add_remark(self, name: str, remark: QWidget) -> None:
        """Under a field's label."""
        self._words[name].insertWidget(self._words[name].count() - 1, remark)

    def create_editor(self, field: Field) -> QWidget:
        name = field.name
        if field.kind is Kind.YES_NO and not field.optional:
            tick = Tick("")
            tick.clicked.connect(lambda: self.note_choice(name))
            return tick
        if field.kind in (Kind.CHOICE, Kind.YES_NO):  # a tick could not be left blank
            options = {key: tr(text) for key, text in field.choices.items()}
            options = options or {str(answer): field.text(answer) for answer in (True, False)}
            choice = Choice("", ({"": ""} if field.optional else {}) | options)
            choice.activated.connect(lambda: self.note_choice(name))
            return choice
        line = QLineEdit()
        if field.kind in (Kind.WHOLE, Kind.NUMBER):
            line.setFixedWidth(96)
            line.setAlignment(Qt.AlignmentFlag.AlignRight)
        elif field.kind is Kind.DATE:
            line.setFixedWidth(130)
            line.setPlaceholderText(tr("day month year"))
        self.watch(line, name)
        return line

    def watch(self, line: QLineEdit, name: str) -> None:
        line.textEdited.connect(lambda: self._note_edit(name))
        line.editingFinished.connect(lambda: self.finished.emit(name))
        line.returnPressed.connect(self.entered)
        leave_undo_to_the_plan(line)

    def load(self, values: Mapping[str, Any]) -> None:
        self._start = values
        for name in self.editors:
            self._load(name, values)
        self.mark(())

    def put(self, name: str, value: Any) -> None:
        """As if the planner had typed it."""
        editor, field = self.editors[name], self.fields[name]
        if isinstance(editor, QCheckBox):
            editor.setChecked(bool(value))
        elif isinstance(editor, QComboBox) and editor.isEditable():
            editor.setEditText(field.text(value))
        elif isinstance(editor, QComboBox):
            editor.setCurrentIndex(max(0, editor.findData(str(value))))
        elif isinstance(editor, _Table):
            editor.setText(field.text(value))
        elif isinstance(editor, QLineEdit):
            editor.setText(field.text(value))
            editor.setCursorPosition(0)

    def show_field(self, name: str, shown: bool) -> None:
        for widget in self._rows[name]:
            widget.setVisible(shown)

    def focus(self, name: str) -> None:
        self.editors[name].setFocus(Qt.FocusReason.TabFocusReason)
        if isinstance(line := self.editors[name], QLineEdit):
            line.selectAll()

    @property
    def is_changed(self) -> bool:
        return any(self.text_of(name) != text for name, text in self._loaded_texts.items())

    def value(self) -> Any:
        """The record, or an InputError. An untouched field keeps its exact value."""
        changes, problems = {}, list[Problem]()
        for name in self.editors:
            if (text := self.text_of(name)) != self._loaded_texts[name]:
                try:
                    changes[name] = parse_typed(self.fields[name], text)
                except InputError as error:
                    problems += error.problems
        record, unreadable = None, {problem.field for problem in problems}
        try:
            record = self._make(changes)
        except InputError as error:
            problems += [one for one in error.problems if one.field not in unreadable]
        self.mark(problems)
        refuse(problems)
        return record

    def typed_value(self, name: str) -> Any:
        """One field by itself, or an InputError."""
        return parse_typed(self.fields[name], self.text_of(name))

    def value_if_valid(self) -> Any | None:
        try:
            return self.value()
        except InputError:
            return None

    def mark(self, problems: Iterable[Problem]) -> None:
        problems = list(problems)
        messages = {problem.field: problem.message for problem in problems}
        self.marked.emit(problems)
        for name, label in self._problems.items():
            if label.text() != (message := messages.get(name, "")):
                label.say(message)
                editor = self.editors[name]
                editor.setProperty("wrong", bool(message))
                editor.style().polish(editor)

    def _load(self, name: str, values: Mapping[str, Any]) -> None:
        field = self.fields[name]
        self._loaded = {**values}
        value = values.get(name, None if field.required else field.absent)
        if isinstance(value, float) and abs(value) < 1 and round(value, _MOST_DECIMALS) != value:
            value = float(f"{value:.3g}")  # a fraction such as 1/15; untouched, it stays exact
        self.put(name, value)
        self._loaded_texts[name] = self.text_of(name)

    def text_of(self, name: str) -> str:
        editor = self.editors[name]
        if isinstance(editor, QCheckBox):
            return str(editor.isChecked())
        if isinstance(editor, QComboBox):
            return editor.currentText() if editor.isEditable() else str(editor.currentData())
        assert isinstance(editor, QLineEdit | _Table)
        return editor.text()

    def _note_edit(self, name: str) -> None:
        self.value_if_valid()
        self.edited.emit(name)

    def note_choice(self, name: str) -> None:
        self._note_edit(name)
        self.finished.emit(name)
