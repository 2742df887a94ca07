"""The whole depot's morning, as a list of things to do."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.common.states import State
from turnstock.model.state import Decision
from turnstock.plan import steps
from turnstock.plan.journal import Decided
from turnstock.plan.part import Part
from turnstock.plan.views.attention import FILTERS, Task, assumed_text
from turnstock.plan.views.briefing import Briefing, advisor_for, depot_day
from turnstock.plan.views.monitoring import shop_name
from turnstock.plan.views.reports import day_report
from turnstock.plan.views.whole_day import WholeDay, are_current, whole_day
from turnstock.workbooks.lists.remembered import can_refresh, is_read_for
from turnstock_desktop.compiling import without_waiting
from turnstock_desktop.dialogs.saving import export_report
from turnstock_desktop.pages.base import NewerAdvice, Page
from turnstock_desktop.pages.buying_again import BuyingAgain
from turnstock_desktop.pages.today.deciding import DecidingView
from turnstock_desktop.pages.today.demand import DemandView
from turnstock_desktop.pages.today.requests import RequestsView
from turnstock_desktop.pages.today.steps import Step
from turnstock_desktop.widgets.basics import Button, Choice, MenuButton, column, panel, row
from turnstock_desktop.widgets.sections import Banner, Header
from turnstock_desktop.widgets.tiles import Tile, strip
from turnstock_desktop.workspace import STORING

LISTING = "page:listing"


class TodayPage(Page):
    shows_advice = True

    def build(self) -> None:
        workspace = self.workspace
        self.shown: WholeDay | None = None
        self._drafts: dict[Part, Decision] = {}  # ticks that were changed and not yet accepted
        self._chosen_day = ""
        self._moves_on = True  # to the step that is due, once the day is listed again
        self.deciding, self.requests = DecidingView(), RequestsView(workspace)
        self.demand = DemandView(workspace)
        self.deciding.list.opened.connect(self._open_part)
        self.deciding.list.ticked.connect(self._tick_part)
        self.requests.order_ticked.connect(self._tick_order)
        self.requests.sent.connect(self._show_view)
        self.requests.opened.connect(self._open_part)
        self._views = QStackedWidget()
        for view in (self.deciding, self.requests, self.demand):
            self._views.addWidget(view)
        self.day = Choice(tr("Open day"))
        self.day.activated.connect(self._choose_day)
        more = MenuButton(
            (tr("Import a list…"), lambda: self.files.choose_import()),
            (tr("Export the day…"), self._export),
            (tr("Repair shops…"), self._show_shops),
        )
        self.header = Header("", self.day, self.deciding.search, more)
        self.tiles = {name: Tile("", "timer-sand", partial(self._filter, name)) for name in FILTERS}
        self._newer = NewerAdvice(workspace)
        self._assumed = Banner(State.ASSUMED, Button(tr("Check…"), self._confirm, link=True))
        self._buying_again = BuyingAgain(workspace)
        banners = self._newer, self._assumed, self._buying_again
        self._strip = panel(strip(*self.tiles.values()))
        pieces = self._strip, *banners, self._build_steps()
        self.setLayout(column(self.header, *pieces, self._views, spacing=8))
        for tile in self.tiles.values():
            tile.setCheckable(True)
        workspace.briefed.connect(self._list_the_day)

    def _build_steps(self) -> QWidget:
        self.refresh_lists = Step(tr("Refresh the lists"), lambda: self.files.refresh_lists())
        self.refresh_lists.setShortcut("F5")
        self._steps: dict[QWidget, Step] = {
            view: Step(title, partial(self._go_to, view))
            for view, title in (
                (self.deciding, tr("Decide")),
                (self.requests, tr("Send the requests")),
                (self.demand, tr("Close the day")),
            )
        }
        self.next = Button(tr("Accept all advice"), self._take_step, primary=True)
        return panel(row(self.refresh_lists, *self._steps.values(), None, self.next, spacing=2))

    def refresh(self) -> None:
        parts = self.workspace.contents.parts.values()
        if not (days := Counter(part.day for part in parts)):
            return
        names = {
            day.isoformat(): trn(
                "{day}: {n} part", "{day}: {n} parts", n, day=formats.day_and_date(day)
            )
            for day, n in sorted(days.items())
        }
        usual = depot_day(parts, date.today()).isoformat()
        self.day.offer(names, self._chosen_day if self._chosen_day in names else usual)
        self.day.setVisible(len(days) > 1)
        self.header.title.setText(formats.as_opening(formats.weekday_date(self._open_day)))
        self.refresh_lists.setVisible(can_refresh(self.workspace.contents))
        self._list_the_day()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def _make_room(self) -> None:
        """In a low window the figures give way, once the list that they filter is done."""
        self._strip.setVisible(self.is_roomy or self._views.currentWidget() is self.deciding)

    def leave(self) -> None:
        self.demand.grid.finish_typing()

    def take_focus(self) -> None:
        self._moves_on = True
        self.next.setFocus()
        if self.is_current:
            self._show_view()

    def next_tab(self, step: int) -> None:
        self._go_to(self._views.widget((self._views.currentIndex() + step) % self._views.count()))

    @property
    def _open_day(self) -> date:
        return date.fromisoformat(self.day.value)

    @property
    def is_current(self) -> bool:
        """Whether what is on the screen is of the plan as it now stands."""
        is_busy = any(map(self.workspace.jobs.is_running, (STORING, LISTING)))
        briefings = self.shown.everything if self.shown else []
        return not is_busy and are_current(briefings, self.workspace.contents)

    def _choose_day(self) -> None:
        self._chosen_day, self._moves_on = self.day.value, True
        self.refresh()

    def _list_the_day(self) -> None:
        if not self.isVisibleTo(self.main_window) or not self.day.count():
            return
        contents, briefings = self.workspace.tuner.steady_contents, self.workspace.briefings
        if not are_current(briefings, contents):
            return
        self._drafts = {p: one for p, one in self._drafts.items() if contents.parts.get(p.id) is p}
        question = contents, briefings, self._open_day, dict(self._drafts), self.shown

        def work(_: Progress) -> WholeDay:
            with without_waiting():
                return whole_day(*question)

        self.workspace.jobs.start(LISTING, work, self._show)

    def _show(self, shown: WholeDay) -> None:
        self.shown = shown
        self.header.answer.say(shown.headline)
        self.header.badge.load(shown.status_on(date.today()))
        for name, tile in self.tiles.items():
            tile.setVisible(name in shown.figures)
            if name in shown.figures:
                tile.show_figure(shown.figures[name])
        self._assumed.say(assumed_text(len(shown.assumed)) if shown.assumed else "")
        self._newer.refresh()
        self._buying_again.refresh()
        self.deciding.load(shown.tasks)
        self._show_view()

    def _go_to(self, view: QWidget | None) -> None:
        self.leave()
        self._moves_on = False
        self._views.setCurrentWidget(view or self.deciding)
        self._show_view()

    def _show_view(self) -> None:
        if (shown := self.shown) is None:
            return
        to_send = [one for one in shown.lists if one.requests and not self.requests.is_sent(one)]
        unsent = len(to_send)
        due = self.deciding if shown.undecided else self.requests if unsent else self.demand
        if self._moves_on:
            self._views.setCurrentWidget(due)
        view, moved_on, self._moves_on = self._views.currentWidget(), self._moves_on, False
        if view is self.requests:
            self.requests.load(shown.lists, shown.overdue)
        elif view is self.demand:
            self.demand.load(shown, [shop_name(one.shop) for one in to_send])
        self.deciding.search.setVisible(view is self.deciding)
        self._make_room()
        self._mark_steps(shown, due, unsent)
        skips = view is due is self.requests
        if view is self.demand:
            self.next.setText(tr("Close the day for all"))
        else:
            onward = tr("Send later") if skips else tr("Next step")
            self.next.setText(tr("Accept all advice") if shown.undecided else onward)
        self.next.set_primary(not skips)
        if moved_on and self.refresh_lists.is_due and self.next.hasFocus():
            self.refresh_lists.setFocus()
        elif self.refresh_lists.is_done and self.refresh_lists.hasFocus():
            self.next.setFocus()

    def _mark_steps(self, shown: WholeDay, due: QWidget, unsent: int) -> None:
        has_lists = not self.refresh_lists.isHidden()
        is_read = has_lists and is_read_for(self.workspace.contents, shown.day)
        reads_first = has_lists and not is_read and len(shown.undecided) == len(shown.briefings)
        note = tr("Read today") if is_read else tr("Not yet read today")
        self.refresh_lists.load(1, note, is_done=is_read, is_due=reads_first, in_view=False)
        undecided, shops = len(shown.undecided), sum(bool(one.requests) for one in shown.lists)
        sending = tr("All handled") if shops else tr("Nothing to send")
        if late := len(shown.overdue):
            sending = trn("{n} order is overdue", "{n} orders are overdue", late)
        notes = (
            tr("Not yet accepted") if undecided else tr("All decided"),
            trn("To {n} shop", "To {n} shops", unsent) if unsent else sending,
            tr("Enter today's defects and jobs"),
        )
        done = not undecided, not (undecided or unsent), False
        for place, (view, step) in enumerate(self._steps.items()):
            step.load(
                place + 1 + has_lists,
                notes[place],
                is_done=done[place],
                is_due=view is due and not reads_first,
                in_view=view is self._views.currentWidget(),
            )

    def _filter(self, name: str) -> None:
        for other, tile in self.tiles.items():
            tile.setChecked(other == name and tile.isChecked())
        self.deciding.filter_by(name if self.tiles[name].isChecked() else "")
        self._go_to(self.deciding)

    def _open_part(self, part_id: str) -> None:
        self.workspace.select(part_id)
        self.workspace.page_wanted.emit("part")

    def _tick_part(self, task: Task) -> None:
        self._draft(task.briefing, self._drafted(task.briefing).with_orders_toggled())

    def _tick_order(self, briefing: Briefing, key: str) -> None:
        self._draft(briefing, self._drafted(briefing).with_order_toggled(key))

    def _drafted(self, briefing: Briefing) -> Briefing:
        """With the latest tick, which may be ahead of the list."""
        return replace(briefing, decision=self._drafts.get(briefing.part, briefing.decision))

    def _draft(self, briefing: Briefing, decision: Decision) -> None:
        self._drafts[briefing.part] = decision
        self._list_the_day()

    def _take_step(self) -> None:
        if not self.is_current or self.shown is None:
            return
        if self._views.currentWidget() is self.demand:
            self._close_all(self.shown.briefings)
        elif undecided := self.shown.undecided:
            decisions = {one.part: Decided(one.decision, one.advised) for one in undecided}
            self._moves_on = True
            self.workspace.act_in_background(
                lambda plan: steps.decide(plan, decisions),
                tr("Storing the decisions…"),
                tr("The morning is decided."),
            )
        else:
            has_news = self.shown.lists or self.shown.overdue
            is_sending_next = has_news and self._views.currentWidget() is self.deciding
            self._go_to(self.requests if is_sending_next else self.demand)

    def _close_all(self, briefings: Sequence[Briefing]) -> None:
        try:
            noons = {part: [noon] for part, noon in self.demand.noons().items()}
        except InputError as error:
            self.workspace.notices.failure(error)
            return
        done = tr("{day} is closed. Ctrl+Z undoes it.", day=formats.day_and_date(self._open_day))
        if any(briefing.has_unaccepted_requests for briefing in briefings):
            done += " " + tr("Parts whose morning was not accepted expedited nothing.")
        advisor, self._moves_on = advisor_for(self.workspace.tuner.steady_contents), True
        self.workspace.act_in_background(
            lambda plan: steps.close_days(plan, noons, advisor), tr("Closing the day…"), done
        )

    def _confirm(self) -> None:
        from turnstock_desktop.dialogs.assumed import confirm_assumed

        if self.is_current and self.shown and self.shown.assumed:
            confirm_assumed(self, self.workspace, self.shown.assumed[0])

    def _show_shops(self) -> None:
        from turnstock_desktop.dialogs.shops.form import ShopsDialog

        ShopsDialog(self, self.workspace)

    def _export(self) -> None:
        if self.is_current and self.shown:
            with without_waiting():
                report = day_report(self.workspace.tuner.steady_contents, self.shown.everything)
            export_report(self, self.workspace, report)
