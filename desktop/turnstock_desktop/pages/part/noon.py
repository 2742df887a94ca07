"""Noon: the day's demand, who gets a part, and closing the day."""

from collections.abc import Sequence

from PySide6.QtCore import Signal

from turnstock.common.errors import InputError
from turnstock.common.fields import values_of
from turnstock.common.formats import as_opening
from turnstock.common.language import tr
from turnstock.common.states import State
from turnstock.plan.part import Part
from turnstock.plan.routine.days import Noon, closing
from turnstock.plan.trains import join_trains, split_trains
from turnstock.plan.views.briefing import Briefing
from turnstock.plan.views.trains import NoonTrain, named, noon_trains
from turnstock.plan.views.wording import assignment, carried_line
from turnstock_desktop.widgets.basics import Button, Card, Choice, Label, clear, column, row
from turnstock_desktop.widgets.forms import Form
from turnstock_desktop.widgets.sections import ActionRow, Fold

_BY_TRAIN = "trains_served", "trains_put_off", "trains_absent"
_OVERRULING = "unplanned_served", "project_served", "project_absent", "trains", *_BY_TRAIN


class NoonCard(Card):
    typed = Signal(object)  # a Noon
    closed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._briefing: Briefing | None = None
        self._trains: dict[str, tuple[ActionRow, Choice]] = {}
        self.form = Form(self, Noon)
        self._train_list = column(spacing=2)
        self._carried = Label(role="muted")
        self._counted = Label(tr("These trains are counted. Enter only other jobs below."), "small")
        demand = self.form.grid(["unplanned", "project"])
        self.outcome = Label(role="heading")
        self._undecided = Label(role="caution")
        self.close_day = Button(tr("Close the day"), self._close)
        self._overrule = Fold(tr("Change who gets a part"), self.form.grid(_OVERRULING))
        self._overrule.button.clicked.connect(self._note_fold)
        last = row(self.close_day, self._undecided, None)
        last.setStretch(1, 100)
        last.setContentsMargins(0, 2, 0, 0)
        title = Label(tr("At noon: who gets a part?"), "step")
        pieces = self._train_list, self._counted, self._carried, demand, self.outcome
        self.body.addLayout(column(title, *pieces, last, self._overrule, spacing=4))
        self.body.setContentsMargins(14, 11, 14, 5)
        self.setTabOrder(self.form.editors["project"], self.close_day)
        self.setTabOrder(self.close_day, self._overrule.button)
        self._counted.hide()
        self.form.edited.connect(self._note_edit)
        self.form.entered.connect(self._close)

    def start_day(self, noon: Noon) -> None:
        self.form.load(values_of(noon))
        by_count = noon.unplanned_served, noon.project_served, noon.project_absent, noon.trains
        self._overrule.set_open(by_count != (None, None, 0, ""))
        self._preview()

    def load(self, briefing: Briefing) -> None:
        self._briefing, part = briefing, briefing.part
        self._carried.say(carried_line(part, with_trains=False))
        self._show_what_applies(part)
        is_forgotten = briefing.has_unaccepted_requests
        self._undecided.say(
            tr("Nothing is expedited until you accept the advice.") if is_forgotten else ""
        )
        self.close_day.set_primary(part.decided is not None)
        self._preview()

    def _show_what_applies(self, part: Part) -> None:
        typed = self.form.value_if_valid() or Noon()
        has_jobs = part.settings.has_project or part.jobs_carried[1] > 0 or typed.project > 0
        for name in ("project", "project_served"):
            self.form.show_field(name, has_jobs)
        self.form.show_field("project_absent", part.jobs_carried[1] > len(part.trains_today))
        for name in _BY_TRAIN:
            self.form.show_field(name, bool(part.state.trains))

    def _preview(self) -> None:
        if (briefing := self._briefing) is None:
            return
        try:
            noon = self.form.value()
            closed = closing(briefing.part, noon, briefing.noon_decision)
            self.outcome.say(assignment(briefing.part, closed))
            self._list_trains(noon_trains(briefing.part, closed), noon)
        except InputError as error:
            self.form.mark(error.problems)
            self.outcome.say("")
            if any(problem.field in _OVERRULING for problem in error.problems):
                self._overrule.set_open(True)

    def _list_trains(self, trains: Sequence[NoonTrain], noon: Noon) -> None:
        if [one.train for one in trains] != list(self._trains):
            clear(self._train_list)
            self._trains = {one.train: self._train_row(one.train) for one in trains}
        self._counted.setVisible(bool(trains))
        for one in trains:
            line, choice = self._trains[one.train]
            state = State.GOOD if one.gets_part else State.QUIET if one.is_absent else State.RISK
            line.load(as_opening(named([one.train])), one.outcome, state=state)
            said = (name for name in _BY_TRAIN if one.train in split_trains(getattr(noon, name)))
            choice.setCurrentIndex(choice.findData(next(said, "")))

    def _train_row(self, train: str) -> tuple[ActionRow, Choice]:
        words = tr("As advised"), tr("Gets a part"), tr("Gets no part"), tr("Did not come")
        options = dict(zip(("", *_BY_TRAIN), words, strict=True))
        choice = Choice(tr("Part for train {train}", train=train), options)
        choice.activated.connect(lambda: self._overrule_train(train, choice.value))
        line = ActionRow("train", choice)
        self._train_list.addWidget(line)
        self.setTabOrder(self.close_day, choice)
        return line, choice

    def _overrule_train(self, train: str, field: str) -> None:
        for name in _BY_TRAIN:
            others = [one for one in split_trains(self.form.typed_value(name)) if one != train]
            self.form.put(name, join_trains([*others, train] if name == field else others))
        self._note_edit()

    def _note_fold(self) -> None:
        if self._overrule.is_open:
            self.form.focus("unplanned_served")
        else:  # what is out of sight must not count
            for name in _OVERRULING:
                self.form.put(name, None)
            self._note_edit()

    def _note_edit(self) -> None:
        if noon := self.form.value_if_valid():
            self.typed.emit(noon)
        self._preview()

    def _close(self) -> None:
        if noon := self.form.value_if_valid():
            self.closed.emit(noon)
