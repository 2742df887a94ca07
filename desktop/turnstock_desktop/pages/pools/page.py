"""Which units to buy and which to let go, for the whole depot."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLineEdit, QStackedWidget

from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.common.report import Glance
from turnstock.common.states import State, Status
from turnstock.plan.purchases import resize_pools
from turnstock.scenarios.pools import timing, wording
from turnstock.scenarios.pools.changes import (
    Change,
    changes_of,
    in_words,
    is_outdated,
    to_apply,
    to_confirm,
)
from turnstock.scenarios.pools.report import comparison, one_page, pools_report
from turnstock.scenarios.pools.sizing import Question, Sizing, size_pools
from turnstock_desktop.compiling import wait_for_simulation
from turnstock_desktop.dialogs.dialog import ask
from turnstock_desktop.dialogs.saving import export_report, save_as
from turnstock_desktop.pages.base import Page
from turnstock_desktop.pages.pools.lists import ChangeList
from turnstock_desktop.pages.pools.prices import confirm_rate, enter_prices
from turnstock_desktop.pdf import write_pdf
from turnstock_desktop.widgets.basics import Button, Label, MenuButton, column, panel
from turnstock_desktop.widgets.charts.view import ChartView
from turnstock_desktop.widgets.columns import Columns
from turnstock_desktop.widgets.forms import Form
from turnstock_desktop.widgets.report_view import ReportView
from turnstock_desktop.widgets.sections import Banner, EmptyState, Header

SIZING = "page:sizing"


class PoolsPage(Page):
    def build(self) -> None:
        self.sizing: Sizing | None = None
        self._is_due = True  # to start by itself, when next in view
        self._is_asked = self._was_working = False
        self.form = Form(self, Question)
        self.form.entered.connect(self.run)
        self.form.edited.connect(lambda: self._show_state())
        self._budget = self.form.grid(["budget"])
        if isinstance(line := self.form.editors["budget"], QLineEdit):
            line.setPlaceholderText(tr("no limit"))
        self._exports = [
            Button(tr("Export…"), self._export, icon="tray-arrow-down"),
            Button(tr("One page (PDF)…"), self._export_page, icon="file-pdf-box"),
        ]
        more = MenuButton(
            (tr("Enter prices…"), self._enter_prices), (tr("Import a price list…"), self._import)
        )
        self.header = Header(tr("Pools"), self._budget, *self._exports, more)
        self._outdated = Banner(State.ASSUMED, Button(tr("Work it out again"), self.run, link=True))
        self._views = QStackedWidget()
        self._views.addWidget(self._build_invitation())
        self._views.addWidget(panel(column(self._outdated, self._build_answer())))
        self.setLayout(column(self.header, self._views))
        self.workspace.jobs.changed.connect(self._note_stop)

    def _build_invitation(self) -> EmptyState:
        return EmptyState(
            "cart-outline",
            tr("Which units should we buy, and which pools are too large?"),
            tr("To answer that, Turnstock needs the price of a new unit of each part."),
            Button(tr("Enter prices…"), self._enter_prices, primary=True),
            Button(tr("Import a price list…"), self._import),
        )

    def _build_answer(self) -> ReportView:
        self._unpriced = Banner(
            State.RISK, Button(tr("Enter prices…"), self._enter_prices, link=True)
        )
        self._rate = Banner(State.ASSUMED, Button(tr("Check…"), self._confirm_rate, link=True))
        actions = self._choose, self._confirm
        why = tr("Each saves more in fees and shortages than it costs to own.")
        self.purchases = ChangeList(
            tr("Buy, best return first"), why, "cart-outline", tr("Buy all…"), *actions
        )
        why = tr(
            "Owning these costs more than the shortages they prevent. Sell them, or pass them on."
        )
        self.surpluses = ChangeList(tr("Let go"), why, "export", tr("Let all go…"), *actions)
        why = tr(
            "Done now, these would delay a project or lose money later. They are not counted above."
        )
        self.left = ChangeList(tr("Not today"), why, "clock-outline", "", *actions)
        self.curve, self._notes = ChartView(), Label(role="muted")
        self.curve.setFixedHeight(200)
        self._cards = Columns(
            [self.purchases, self.curve, self.surpluses, self.left, self._notes], 440, first=2
        )
        self._summary = panel(column(self._unpriced, self._rate, self._cards))
        self._summary.hide()
        others = self.form.grid(["days", "life_years", "seed"], with_help=True)
        self.view = ReportView("", summary=self._summary, more=[others])
        return self.view

    @property
    def is_working(self) -> bool:
        return self.workspace.jobs.is_running(SIZING)

    @property
    def _is_final(self) -> bool:
        return self.sizing is not None and self.sizing.is_done and not self.is_working

    def refresh(self) -> None:
        has_prices = any(one.settings.unit_price for one in self.workspace.contents.parts.values())
        self._views.setCurrentIndex(has_prices)
        for control in (self._budget, *self._exports):
            control.setVisible(has_prices)
        if not has_prices:
            self.workspace.jobs.cancel(SIZING)
            self.sizing, self._is_due = None, True
        elif self._is_due and (question := self.form.value_if_valid()):
            self._begin(question, is_asked=False)
        self._show_state()

    def take_focus(self) -> None:
        if self._views.currentIndex():
            self.form.focus("budget")
        else:
            super().take_focus()

    def hideEvent(self, event: QHideEvent) -> None:
        """A look at this page must not slow down the morning. What is known by now is kept."""
        if self.is_working and not self._is_asked and not event.spontaneous():
            self.workspace.jobs.cancel(SIZING)
            self._is_due = True

    def run(self) -> None:
        try:
            question = self.form.value()
        except InputError as error:
            self.workspace.notices.failure(error)
        else:
            self._begin(question, is_asked=True)
            self._show_state()

    def _begin(self, question: Question, *, is_asked: bool) -> None:
        self._is_due, self._is_asked = False, is_asked
        work = partial(
            size_pools,
            self.workspace.contents,
            question,
            earlier=self.sizing,
            before_simulating=wait_for_simulation,
        )
        activity = tr("Sizing the pools…")
        self.workspace.jobs.start(SIZING, work, self._show, activity, on_partial=self._show)

    def _note_stop(self) -> None:
        if self._was_working != self.is_working:
            self._show_state()

    def _show(self, sizing: Sizing) -> None:
        self.sizing, today = sizing, timing.for_today(sizing)
        report, doubts = pools_report(today), wording.doubts(sizing)
        glance = Glance(timing.answer_in_steps(sizing))
        shown = replace(report, headline="", warnings=doubts, notes=(), charts=(), glance=glance)
        self.view.load(shown)
        self._notes.say("\n".join(wording.notes(sizing)))
        self._unpriced.say(wording.left_out(sizing))
        self._rate.say(wording.assumed_rate(sizing))
        self.curve.setVisible(bool(report.charts))
        if report.charts:
            self.curve.load(report.charts[0])
        self._show_state()

    def _show_state(self) -> None:
        sizing, contents = self.sizing, self.workspace.contents
        self._was_working = self.is_working
        self._summary.setVisible(sizing is not None)
        is_rough = sizing is not None and not sizing.is_done
        self.header.badge.load(Status(State.ASSUMED, tr("Rough")) if is_rough else None)
        self._outdated.say("" if self.is_working else self._why_outdated())
        if sizing is None:
            self.view.load(None)
            self.view.headline.say(tr("Working on it…") if self.is_working else "")
        else:
            today, left = timing.for_today(sizing), timing.left_for_now(sizing)
            for view, pools in (
                (self.purchases, today.purchases),
                (self.surpluses, today.surpluses),
                (self.left, left),
            ):
                view.load(changes_of(pools, sizing, contents), self._is_final)
                view.setVisible(bool(pools) or view is self.purchases)
            self._cards.put_last(self.curve, on_the_left=bool(today.surpluses or left))
        for button in self._exports:
            button.setEnabled(self._is_final)

    def _why_outdated(self) -> str:
        if self.sizing is None or not self.sizing.is_done:
            return tr("This was stopped before it was finished.")
        if is_outdated(self.sizing, self.workspace.contents):
            return tr("The plan has changed since this was worked out.")
        if self.form.value_if_valid() not in (None, self.sizing.question):
            return tr("This answer is not yet for what you typed.")
        return ""

    def _apply(self, changes: Sequence[Change]) -> None:
        done = tr("Stored in the plan: {what}. Ctrl+Z undoes it.", what=in_words(changes).lower())
        self.workspace.act(lambda plan: resize_pools(plan, to_apply(changes)), done)

    def _choose(self, changes: Sequence[Change]) -> None:
        (self._confirm if any(change.is_flagged for change in changes) else self._apply)(changes)

    def _confirm(self, changes: Sequence[Change]) -> None:
        apply = tr("Apply"), lambda: self._apply(changes)
        ask(self, tr("Resize the pools"), to_confirm(changes), apply)

    def _enter_prices(self) -> None:
        enter_prices(self, self.workspace, self.run)

    def _confirm_rate(self) -> None:
        if self.sizing and self.sizing.assuming_rate:
            confirm_rate(self, self.workspace, self.sizing.assuming_rate, self.run)

    def _import(self) -> None:
        self.files.import_lists()

    def _export(self) -> None:
        if self.sizing:
            report = timing.with_timing(pools_report(self.sizing), self.sizing)
            export_report(self, self.workspace, report)

    def _export_page(self) -> None:
        if self.sizing:
            report = timing.with_timing(one_page(self.sizing), self.sizing)
            write = partial(write_pdf, report=report, beside=[comparison(self.sizing)])
            save_as(self, self.workspace, report.title, write, ".pdf", in_background=False)
