"""The morning's advice as a few rows, in which the planner can also choose otherwise."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QSpinBox, QWidget

from turnstock.common.language import tr
from turnstock.common.states import State, Status
from turnstock.model.settings import MOST_UNITS
from turnstock.model.state import Decision
from turnstock.plan.care import CARES, care_in_use
from turnstock.plan.views.briefing import request_message
from turnstock.plan.views.morning import Morning, OrderChoice
from turnstock.plan.views.wording import arrivals_line
from turnstock_desktop.failures import Notices
from turnstock_desktop.widgets.badge import Badge
from turnstock_desktop.widgets.basics import (
    Button,
    Card,
    Label,
    Tick,
    clear,
    column,
    leave_undo_to_the_plan,
    panel,
    row,
)
from turnstock_desktop.widgets.sections import ActionRow, Banner, Fold


class MorningCard(Card):
    drafted = Signal(object)  # a Decision
    accepted = Signal()
    arrival_queried = Signal()
    care_queried = Signal()

    def __init__(self, notices: Notices) -> None:
        super().__init__()
        self._notices = notices
        self.morning: Morning | None = None
        self._listed: Sequence[tuple[str, bool]] = ()
        self._rows: dict[str, ActionRow] = {}
        self.orders: dict[str, Tick] = {}
        self._badge = Badge()
        self.note = Label(tr("Working out the advice…"), "muted")
        self._arrivals = Label(role="muted")
        query = Button(tr("Not all came…"), self.arrival_queried.emit, link=True)
        arrived = row(self._arrivals, query)
        arrived.setStretch(0, 1)
        self._arrived = panel(arrived)
        self.level = QSpinBox(maximum=MOST_UNITS)
        self.level.setAccessibleName(tr("Units kept for defects"))
        self.level.setFixedWidth(62)
        leave_undo_to_the_plan(self.level)
        self.level.valueChanged.connect(self._draft)
        self.level.lineEdit().returnPressed.connect(self.accepted)
        self._holding = ActionRow("shield-outline", self.level)
        self._nothing = ActionRow("fast-forward")
        self._prominent, self._others = column(spacing=2), column(spacing=2)
        self.project_first = Tick(tr("Project jobs go first"))
        self.project_first.clicked.connect(self._draft)
        others = panel(column(self._others, self.project_first, spacing=4))
        self._more = Fold(tr("Other choices"), others)
        self._back = Button(tr("Back to the advice"), self._follow_advice, link=True)
        self._departure = Banner(State.RISK)
        self.accept = Button(tr("Accept"), self.accepted.emit, primary=True)
        self.copy = Button(tr("Copy request"), self._copy_request, icon="content-copy")
        self._reasons = Label()
        self._why_body = column(self._reasons)
        self._because = Label()
        self._care = Button("", self.care_queried.emit, link=True)
        self._care.setAccessibleName(tr("How careful?"))
        self._care.setToolTip(tr("How careful should the advice be?"))
        self._why = Fold(tr("Why?"), panel(self._why_body))
        self._why.put_beside(self._care)
        self._why.toggled.connect(self._show_levels)
        heading = row(Label(tr("This morning's advice"), "step", wraps=False), None, self._badge)
        rows = self._holding, self._nothing, self._prominent, self._more, self._because
        buttons = row(self.accept, self.copy, self._back, None)
        buttons.setContentsMargins(0, 4, 0, 2)
        pieces = heading, self.note, self._arrived, *rows, self._departure, buttons, self._why
        self.body.addLayout(column(*pieces, spacing=4))
        self.body.setContentsMargins(14, 11, 14, 5)
        self._hide_advice()

    def load(self, morning: Morning) -> None:
        self.morning, briefing = morning, morning.briefing
        self._why.show()
        self.note.hide()
        self._arrivals.setText(arrivals_line(briefing.part))
        self._arrived.setVisible(bool(briefing.part.arrived_today))
        self._holding.setVisible(morning.holding is not None)
        self.project_first.setVisible(morning.holding is not None)
        if morning.holding:
            self._holding.load(*morning.holding)
        self._list_orders(morning.orders)
        if briefing.requests():  # the row stays, or the ticks would move from under the pointer
            self._nothing.load(
                tr("Expedite what you ticked"), tr("The advice is to expedite nothing")
            )
        else:
            self._nothing.load(*morning.no_order, state=State.QUIET)
        self._nothing.setVisible(not self._prominent.count())
        self._more.setVisible(self._others.count() > 0 or morning.holding is not None)
        folded = {order.key for order in morning.orders if not order.is_prominent}
        ticked = len(folded.intersection(briefing.decision.expedite))
        self._more.summary.setText(tr("{n} ticked", n=ticked) if ticked else "")
        self._because.say(morning.because)
        self._departure.say(morning.departure)
        care = CARES.get(care_in_use(briefing.part.settings))
        self._care.setText(
            tr("Aim: {choice}", choice=tr(care.title)) if care else tr("How careful?")
        )
        self._badge.load(Status(State.GOOD, tr("Decided")) if briefing.is_decided else None)
        self.accept.setText(tr("Use my choice") if morning.departure else tr("Accept"))
        self.accept.setEnabled(not briefing.is_decided or briefing.advice_moved)
        is_drafting = bool(morning.departure) and not briefing.is_decided
        self.copy.setVisible(bool(briefing.requests()) and not is_drafting)
        self._back.setVisible(bool(morning.departure) and self.copy.isHidden())
        self._reasons.setText("\n\n".join(morning.reasons))
        self._show_levels()
        self._show_decision(briefing.decision)

    def show_failure(self, message: str) -> None:
        """Yesterday's advice must never pass for today's."""
        self.morning = None
        self._hide_advice()
        self._list_orders([])
        self.note.say(f"{tr('There is no advice.')} {message}")
        self.accept.setEnabled(False)

    def _hide_advice(self) -> None:
        rows = self._arrived, self._holding, self._nothing, self._more, self._why
        for widget in (*rows, self._because, self._departure, self.copy, self._back):
            widget.hide()

    def _list_orders(self, orders: Sequence[OrderChoice]) -> None:
        """The rows stay while the orders do, since one of them may have the focus."""
        if (listed := [(order.key, order.is_prominent) for order in orders]) != self._listed:
            clear(self._prominent)
            clear(self._others)
            self._listed, self._rows, self.orders = listed, {}, {}
            previous: dict[bool, QWidget] = {True: self.level, False: self._more.button}
            for key, is_prominent in listed:
                tick = self.orders[key] = Tick("")
                tick.clicked.connect(self._draft)
                self._rows[key] = ActionRow("", lead=tick)
                (self._prominent if is_prominent else self._others).addWidget(self._rows[key])
                self.setTabOrder(previous[is_prominent], tick)
                previous[is_prominent] = tick
        for order in orders:
            self.orders[order.key].setAccessibleName(order.title)
            state = State.ACTION if order.is_worth_its_fee else State.QUIET
            self._rows[order.key].load(order.title, order.detail, order.fee, order.saving, state)

    def _show_levels(self) -> None:
        """The charting library loads only for a planner who asks why."""
        if not self._why.is_open or self.morning is None:
            return
        from turnstock_desktop.widgets.charts.view import ChartView

        chart = self._why.findChild(ChartView)
        if chart is None:
            chart = ChartView()
            chart.setFixedHeight(190)
            self._why_body.addWidget(chart)
        chart.setVisible(self.morning.levels is not None)
        if self.morning.levels:
            chart.load(self.morning.levels)

    def _show_decision(self, decision: Decision) -> None:
        if self.level.value() != decision.level:
            self.level.blockSignals(True)
            self.level.setValue(decision.level)
            self.level.blockSignals(False)
        self.level.setEnabled(not decision.project_first)
        self.project_first.setChecked(decision.project_first)
        for key, tick in self.orders.items():
            tick.setChecked(key in decision.expedite)

    def _draft(self) -> None:
        first = self.project_first.isChecked()
        keys = tuple(key for key, tick in self.orders.items() if tick.isChecked())
        self.drafted.emit(Decision(0 if first else self.level.value(), keys, first))

    def _follow_advice(self) -> None:
        if self.morning:
            self.drafted.emit(self.morning.briefing.advised)

    def _copy_request(self) -> None:
        if self.morning:
            briefing = self.morning.briefing
            requests = [(briefing.part, request) for request in briefing.requests()]
            QGuiApplication.clipboard().setText(request_message(requests))
            self._notices.done.emit(tr("The request is copied. Paste it into your message."))
