"""The chosen train: its job, and what moving that to each of its other visits would cost."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from PySide6.QtWidgets import QWidget

from turnstock.common import formats
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.states import State
from turnstock.plan.fleet import steps
from turnstock.plan.fleet.jobs import PlannedJob
from turnstock.plan.part import Part
from turnstock.plan.views.project_grid import Call, TrainRow
from turnstock.scenarios.scheduling.moves import MovePrice, best_move, price_moves
from turnstock_desktop.compiling import wait_for_simulation
from turnstock_desktop.failures import describe
from turnstock_desktop.pages.projects.grid import TrainList
from turnstock_desktop.widgets.badge import Badge
from turnstock_desktop.widgets.basics import Button, Card, Label, OneLine, clear, column, row
from turnstock_desktop.widgets.sections import Banner, rule
from turnstock_desktop.workspace import Workspace

PRICING = "page:pricing"


def _extra(price: MovePrice) -> str:
    amount = formats.money(price.extra.mean, 0)
    if not price.is_clear:
        return tr("about the same")
    return f"+{amount}" if price.extra.mean > 0 else amount


class _Visit(QWidget):
    def __init__(self, day: date, call: Call, *buttons: Button) -> None:
        super().__init__()
        self.buttons = buttons
        self._price, self._about = Label(role="heading", wraps=False), Label(role="muted")
        self._warning = Banner(State.RISK)
        title = row(
            Label(formats.day_and_date(day), "heading", wraps=False),
            OneLine("" if call is Call.VISIT else tr(call.value), "small"),
            None,
            self._price,
        )
        pieces = rule(), title, self._about, self._warning, row(*buttons, None, spacing=2)
        self.setLayout(column(*pieces, spacing=4))
        self._about.say("" if call is Call.RULED_OUT else tr("Working out what it costs…"))
        for button in buttons:
            button.setAccessibleName(f"{button.text()}: {formats.day_and_date(day)}")

    def load(self, price: MovePrice | None, otherwise: str = "") -> None:
        self._about.say(price.text if price else otherwise)
        if price:
            self._price.setText(_extra(price))
            self._warning.say(price.warning)


class TrainCard(Card):
    def __init__(self, workspace: Workspace, trains: TrainList) -> None:
        self._workspace, self._trains = workspace, trains
        self._part: Part | None = None
        self._visits: dict[date, _Visit] = {}
        self._title, self._badge, self._about = OneLine(role="step"), Badge(), Label()
        self._verdict, self._rest = Label(role="heading"), column(spacing=6)
        top = row(self._title, self._badge, None)
        super().__init__(top, self._about, self._verdict, self._rest, None)
        trains.chosen.connect(self.show_train)
        trains.visit_clicked.connect(self._point_at)

    def use(self, part: Part) -> None:
        """Before the list is loaded, which then chooses a train."""
        self._part = part

    def show_train(self) -> None:
        self._workspace.jobs.cancel(PRICING)
        self._trains.show_prices({})
        if self.isAncestorOf(self.window().focusWidget() or self._trains):
            self._trains.setFocus()
        clear(self._rest)
        self._visits = {}
        self._verdict.say("")
        if (line := self._trains.row) is None:
            return
        self._title.setText(tr("Train {train}", train=line.job.train))
        self._badge.load(line.status)
        self._about.setText(line.about)
        if not line.job.done:
            self._offer(line)

    def _offer(self, line: TrainRow) -> None:
        job, train = line.job, line.job.train
        if job.day:
            pin = partial(self._plan, PlannedJob(train, job.day, not job.pinned))
            own = [
                Button(tr("Unpin") if job.pinned else tr("Pin"), pin, link=True, icon="pin"),
                Button(
                    tr("Rule out this visit"), partial(self._rule_out, train, job.day), link=True
                ),
            ]
            own[0].setToolTip(tr("Planning again never moves a pinned job."))
            self._rest.addLayout(row(*own, None, spacing=2))
        title = tr("Its other visits") if job.day else tr("Choose a visit")
        self._rest.addWidget(
            Label(title, "heading") if line.others else Label(tr("It has no other visit."), "muted")
        )
        for day in line.others:
            is_out = day in job.ruled_out
            toggle = partial(self._rule_out, train, day, not is_out)
            buttons = [Button(tr("Allow") if is_out else tr("Rule out"), toggle, link=True)]
            if not is_out:
                move = partial(self._plan, PlannedJob(train, day, True))
                buttons.insert(0, Button(tr("Move here") if job.day else tr("Plan here"), move))
            self._visits[day] = _Visit(day, line.calls[day], *buttons)
            self._rest.addWidget(self._visits[day])
        before: QWidget = self._trains
        for button in self.findChildren(Button):
            QWidget.setTabOrder(before, button)
            before = button
        if set(line.others) - set(job.ruled_out):
            self._verdict.say(" " * bool(job.day))  # its room, so that no button moves later
            self._price(train)

    def _price(self, train: str) -> None:
        assert self._part is not None
        contents, part_id = self._workspace.contents, self._part.id

        def work(progress: Progress) -> Sequence[MovePrice]:
            wait_for_simulation(progress)
            return price_moves(contents, part_id, train, progress)

        def show(prices: Sequence[MovePrice], otherwise: str = "") -> None:
            by_day = {price.day: price for price in prices if price.day in self._visits}
            for day, visit in self._visits.items():
                visit.load(by_day.get(day), otherwise)
            if by_day and self._verdict.text():
                self._verdict.setText(best_move(list(by_day.values())))
            clear_ones = (price for price in by_day.values() if price.is_clear)
            self._trains.show_prices({price.day: _extra(price) for price in clear_ones})

        self._workspace.jobs.start(
            PRICING, work, show, on_error=lambda error: show([], describe(error))
        )

    def _point_at(self, day: date) -> None:
        self._visits[day].buttons[0].setFocus()

    def _plan(self, wanted: PlannedJob) -> None:
        part = self._part
        assert part is not None
        assert wanted.day is not None
        done = tr("The job of train {train} is free to move.")
        if wanted.pinned:
            done = tr("The job of train {train} is pinned to {day}. Ctrl+Z undoes it.")
        self._workspace.act(
            lambda plan: steps.plan_jobs(plan, {part: [wanted]}),
            done.format(train=wanted.train, day=formats.day_and_date(wanted.day)),
        )

    def _rule_out(self, train: str, day: date, is_out: bool = True) -> None:
        part = self._part
        assert part is not None
        self._workspace.act(
            lambda plan: steps.rule_out(plan, part, train, day, is_out), tr("The change is stored.")
        )
