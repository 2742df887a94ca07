"""A part's settings: first what the advice cannot do without, and the rest folded."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from turnstock.common.errors import InputError, Problem
from turnstock.common.fields import Field, values_of
from turnstock.common.language import N_, tr
from turnstock.common.states import State, Status
from turnstock.model import part_settings as groups
from turnstock.model.settings import Settings
from turnstock.plan.assumptions import applies
from turnstock.plan.contents import TrainSeries
from turnstock.plan.views.wording import defects_a_month, derived_figures
from turnstock_desktop.widgets.badge import Badge
from turnstock_desktop.widgets.basics import (
    Button,
    Card,
    Choice,
    Label,
    column,
    panel,
    row,
    scrolling,
)
from turnstock_desktop.widgets.columns import Columns
from turnstock_desktop.widgets.fee_table import FeeTable
from turnstock_desktop.widgets.forms import Form
from turnstock_desktop.widgets.icons import Icon
from turnstock_desktop.widgets.sections import Fold

# Each card's icon, and the fields that stand in plain view. The rest of its group is folded.
_FIRST = {
    groups.REPAIR: ("wrench-outline", ("pool_size", "repair_days", "expedited_days")),
    groups.DEMAND: ("chart-bar", ("unplanned_mean",)),
    groups.PROJECT: (
        "calendar-clock", ("project_start", "project_end", "project_jobs", "visit_days"),
    ),
    groups.COSTS: (
        "currency-eur",
        (
            "critical", "unavailability_cost", "unplanned_delay_cost", "project_delay_cost",
            "overdue_cost", "expedite_fees",
        ),
    ),
}  # fmt: skip
_DERIVED = N_("Derived from the settings")


class SettingsForm(Form):
    """Picking a train series fills in its cost. An assumed value is marked until confirmed."""

    confirmed = Signal(str)

    def __init__(
        self,
        parent: QObject,
        series: Callable[[], Sequence[TrainSeries]],
        make: Callable[[dict[str, Any]], Settings] | None = None,
    ) -> None:
        super().__init__(parent, Settings, make=make)
        self._series = series
        self._choice: Choice | None = None
        self._marks: dict[str, QWidget] = {}

    def create_editor(self, field: Field) -> QWidget:
        if field.name == "expedite_fees":
            table = FeeTable()
            table.cell_added.connect(lambda cell: self.watch(cell, field.name))
            return table
        if field.name != "train_series":
            return super().create_editor(field)
        self._choice = Choice("")
        self._choice.setEditable(True)
        self._choice.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self._choice.currentTextChanged.connect(self._fill_in_cost)
        self._choice.activated.connect(lambda: self.finished.emit(field.name))
        line = self._choice.lineEdit()
        assert line is not None
        line.setAccessibleName(tr(field.label))
        self.watch(line, field.name)
        self.offer_series()
        return self._choice

    def offer_series(self) -> None:
        if self._choice is not None:
            text = self._choice.currentText()
            self._choice.offer({row.series: row.series for row in self._series()})
            self._choice.blockSignals(True)
            self._choice.setEditText(text)
            self._choice.blockSignals(False)

    def mark_assumed(self, names: Collection[str]) -> None:
        for name in self.editors:
            if name in names and name not in self._marks:
                confirm = Button(tr("Confirm"), partial(self.confirmed.emit, name), link=True)
                confirm.setAccessibleName(tr("Confirm: {label}", label=tr(self.fields[name].label)))
                badge = Badge(Status(State.ASSUMED, tr("Assumed")))
                self._marks[name] = panel(row(badge, confirm, None, spacing=2))
                self.add_remark(name, self._marks[name])
                QWidget.setTabOrder(self.editors[name], confirm)
            if name in self._marks:
                self._marks[name].setVisible(name in names)

    def _fill_in_cost(self, series: str) -> None:
        # Loading puts the part's own cost back afterwards, since that field comes later.
        for one in self._series():
            if one.series == series and "unavailability_cost" in self.editors:
                self.put("unavailability_cost", one.unavailability_cost)


class SettingsCards(QWidget):
    """A setting that means nothing beside the others stays out of view."""

    def __init__(
        self, form: SettingsForm, without: Collection[str] = (), extra: Sequence[QWidget] = ()
    ) -> None:
        """`without` names groups and settings to leave out."""
        super().__init__()
        self._form = form
        self._folds: dict[Fold, list[str]] = {}
        self.corners = {group: row() for group in _FIRST}  # for a button beside a card's title
        self._derived = Label()
        first = {name for _, names in _FIRST.values() for name in names}
        rest: dict[str, list[str]] = {group: [] for group in (*_FIRST, groups.PART)}
        for name, field in form.fields.items():
            if name not in first and name not in without and field.group not in without:
                rest.setdefault(field.group, []).append(name)
        cards = [
            Card(
                row(Icon(icon), Label(tr(group), "step", wraps=False), None, self.corners[group]),
                form.grid(names, with_help=True),
                self._fold(tr("More"), rest.pop(group)),
            )
            for group, (icon, names) in _FIRST.items()
        ]
        others = [self._fold(tr(group), names) for group, names in rest.items()]
        self._derived_fold = Fold(tr(_DERIVED), self._derived)
        last = Card(Label(tr("Other settings"), "step"), *others, *extra, self._derived_fold)
        last.body.setSpacing(0)
        self.setLayout(column(Columns([*cards, last], 385)))
        self._derived_fold.hide()
        self._monthly = Label(role="small")
        form.add_remark("unplanned_mean", self._monthly)
        form.marked.connect(self._reveal)

    def follow(self, settings: Settings) -> None:
        for name in self._form.editors:
            self._form.show_field(name, applies(name, settings))
        for fold, names in self._folds.items():
            labels = [
                tr(self._form.fields[name].label) for name in names if applies(name, settings)
            ]
            fold.setVisible(bool(labels))
            fold.summary.setText(", ".join(labels))
        self._monthly.setText(defects_a_month(settings))
        figures = derived_figures(settings)
        self._derived.setText("\n".join(f"{label}: {value}" for label, value in figures))
        self._derived_fold.show()

    def _fold(self, title: str, names: list[str]) -> Fold:
        fold = Fold(title, self._form.grid(names, with_help=True))
        labels = ", ".join(tr(self._form.fields[name].label) for name in names)
        fold.summary.setText(labels)
        fold.button.setAccessibleName(f"{title}: {labels}")
        self._folds[fold] = names
        return fold

    def unfold(self, wanted: set[str]) -> None:
        for name in self._form.editors.keys() & wanted:
            self._form.show_field(name, True)
        for fold, names in self._folds.items():
            if wanted.intersection(names):
                fold.show()
                fold.set_open(True)

    def _reveal(self, problems: Iterable[Problem]) -> None:
        self.unfold({problem.field for problem in problems if problem.field})


class SettingsEditor(QWidget):
    """Emits the new settings whenever a field is left and all of them are valid."""

    committed = Signal(object)

    def __init__(
        self,
        series: Callable[[], Sequence[TrainSeries]],
        without: Collection[str] = (),
        extra: Sequence[QWidget] = (),
    ) -> None:
        super().__init__()
        self.settings: Settings | None = None
        self.form = SettingsForm(self, series, self._changed)
        self.cards = SettingsCards(self.form, without, extra)
        self.setLayout(column(scrolling(self.cards)))
        self.form.finished.connect(self.commit)

    def load(self, settings: Settings) -> None:
        self.settings = settings
        self.form.offer_series()
        self.form.load(values_of(settings))
        self.cards.follow(settings)

    def commit(self) -> None:
        if self.form.is_changed and (settings := self.form.value_if_valid()):
            self.committed.emit(settings)

    def unstored_problem(self) -> str:
        try:
            self.form.value()
        except InputError as error:
            return tr("The settings were not changed. {why}", why=error)
        return ""

    def _changed(self, changes: dict[str, Any]) -> Settings:
        assert self.settings is not None
        return self.settings.changed(changes)
