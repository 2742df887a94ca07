"""Each repair shop's terms. Nothing is stored until all of it is, since a closure moves orders."""

from datetime import date
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

from turnstock.common.errors import InputError
from turnstock.common.fields import Field, Kind, fields_of, values_of
from turnstock.common.formats import percent
from turnstock.common.language import tr
from turnstock.common.report import Table
from turnstock.common.states import State
from turnstock.model.settings import Settings
from turnstock.model.shop import Shop, weekdays
from turnstock.plan import steps
from turnstock.plan.shops.lateness import Lateness, lateness_of
from turnstock.plan.shops.records import shop_named, shops_of
from turnstock.plan.views import shops as views
from turnstock.plan.views.briefing import depot_day
from turnstock.plan.views.monitoring import lead_time_table
from turnstock_desktop.dialogs.dialog import Dialog
from turnstock_desktop.dialogs.shops.months import Months
from turnstock_desktop.widgets.basics import (
    Button,
    Card,
    Choice,
    Label,
    OneLine,
    Piece,
    column,
    panel,
    row,
    scrolling,
)
from turnstock_desktop.widgets.columns import Columns
from turnstock_desktop.widgets.forms import Form
from turnstock_desktop.widgets.icons import Icon
from turnstock_desktop.widgets.sections import Banner, Fold
from turnstock_desktop.widgets.tables import TableView
from turnstock_desktop.widgets.weekdays import WeekdayTicks
from turnstock_desktop.workspace import Workspace

_MEASURING, _LEAD_TIMES = "measuring lateness", "measuring lead times"
_UNMEASURED = Lateness((), 0)
_NAMES = *fields_of(Shop), "repair_shop"


class _TermsForm(Form):
    def create_editor(self, field: Field) -> QWidget:
        if field.name in ("open_days", "request_days"):
            ticks = WeekdayTicks(tr(field.label))
            ticks.clicked.connect(lambda: self.note_choice(field.name))
            return ticks
        editor = super().create_editor(field)
        if isinstance(editor, QLineEdit) and field.kind is Kind.TEXT:
            editor.setPlaceholderText(tr(field.help))
        return editor


class ShopsDialog(Dialog):
    def __init__(self, parent: QWidget, workspace: Workspace, name: str | None = None) -> None:
        """It opens on the shop of this `name`, or else on that of the part in view."""
        assert workspace.part is not None
        parts = workspace.contents.parts.values()
        self._workspace, self._today = workspace, depot_day(parts, date.today())
        self._shops = {shop.name: shop for shop in shops_of(parts)}
        self._shop = shop_named(
            parts, workspace.part.settings.repair_shop if name is None else name
        )
        self._drafts: dict[str, Settings] = {}
        self._measured = _UNMEASURED
        self._choice, self._summary = Choice(tr("Show repair shop")), OneLine()
        unnamed = tr("Shop without a name")
        self._choice.offer({one: one or unnamed for one in self._shops}, self._shop.name)
        self.form = _TermsForm(self._choice, Settings, make=self._with_changes)
        self._moving = Banner(State.RISK)
        cards = [self._calendar_card(), self._requests_card(), self._lateness_card()]
        lead_times = Fold(tr("Lead times of all shops"), self._lead_times)
        joining = tr("Under the name of another shop, its parts join that shop and take its terms.")
        name_field = column(self.form.grid(["repair_shop"]), Label(joining, "small"))
        folds = column(lead_times, Fold(tr("Rename this shop"), panel(name_field)), spacing=0)
        body = scrolling(panel(column(Columns(cards, 440, first=1), folds, None)))
        pieces: list[Piece] = [row(self._choice, self._summary, None), body, self._moving]
        store = tr("Store"), self._store
        super().__init__(parent, tr("Repair shops"), pieces, store, size=(1000, 690))
        self._choice.activated.connect(self._switch)
        self.form.edited.connect(self._follow)
        self.months.picked.connect(self._toggle)
        self._load()

    def done(self, result: int) -> None:
        for job in (_MEASURING, _LEAD_TIMES):
            self._workspace.jobs.cancel(job)
        super().done(result)

    def _calendar_card(self) -> Card:
        self.months = Months(self._today, lambda day: views.shop_day(self._terms, day, self._dues))
        return _card(
            "calendar-month-outline",
            tr("When it is open"),
            self.form.grid(["open_days"]),
            self.months,
            Label(tr("Click a day, or drag over several, to close or reopen them."), "small"),
            self.form.grid(["closed", "public_holidays", "lead_time_counts"]),
        )

    def _requests_card(self) -> Card:
        return _card(
            "fast-forward",
            tr("Requests to expedite"),
            self.form.grid(["request_days"]),
            self.form.grid(["expedite_limit"], with_help=True),
            self.form.grid(["shop_email"]),
        )

    def _lateness_card(self) -> Card:
        self._use = Button("", partial(self._take, with_assumed=False))
        self._answers = {
            is_yes: Button("", partial(self._take, with_assumed=is_yes)) for is_yes in (True, False)
        }
        self._lateness, self._doubt = Label(role="heading"), Label()
        self._question = panel(column(self._doubt, row(*self._answers.values(), None), spacing=4))
        basis = tr("Over the last year.")
        measured = row(column(self._lateness, Label(basis, "small"), spacing=1), self._use)
        measured.setStretch(0, 1)
        settings = self.form.grid(["expected_late_share", "expected_late_days"], with_help=True)
        return _card("clock-alert-outline", tr("Lateness"), measured, self._question, settings)

    def _lead_times(self) -> QWidget:
        view, note = TableView(tr("Lead times")), Label(role="muted")
        parts = self._workspace.contents.parts.values()

        def show(table: Table) -> None:
            view.load(table)
            view.fit_height()
            note.setText(table.note)

        self._workspace.jobs.start(_LEAD_TIMES, lambda _: lead_time_table(parts), show)
        return panel(column(note, view))

    def _load(self) -> None:
        shop = self._shop
        self._loaded = self._terms = self._drafts.get(shop.name, shop.parts[0].settings)
        self._dues, self._measured = views.orders_due(shop), _UNMEASURED
        self.form.load(values_of(self._loaded))
        self._summary.setText(views.shop_summary(shop, self._today))
        self._lateness.setText(tr("Measuring…"))
        self._follow()
        self._workspace.jobs.start(_MEASURING, lambda _: lateness_of(shop.parts), self._offer)

    def _with_changes(self, changes: dict[str, Any]) -> Settings:
        return self._loaded.changed(changes)

    def _follow(self) -> None:
        """While a field is wrong, the calendar keeps the last terms that were sound."""
        self._terms = terms = self.form.value_if_valid() or self._terms
        self._moving.say(views.moving_note(terms, self._dues, self._today))
        self._offer_lateness()
        requests = self.form.editors["request_days"]
        assert isinstance(requests, WeekdayTicks)
        requests.offer(weekdays(terms.open_days))
        self.refusal.hide()
        self.months.update()

    def _offer(self, lateness: Lateness) -> None:
        self._measured = lateness
        self._lateness.setText(views.lateness_headline(lateness))
        self._doubt.setText(views.lateness_doubt(lateness))
        self._follow()

    def _offer_lateness(self) -> None:
        """Where most deliveries were only assumed, the share depends on how the planner reports."""
        lateness = self._measured
        wanted = lateness.as_settings.items()
        is_news = any(getattr(self._terms, name) != value for name, value in wanted)
        self._use.setVisible(is_news and not lateness.is_one_sided)
        self._question.setVisible(lateness.is_one_sided)
        share, of_all = percent(lateness.share), percent(lateness.with_assumed.share)
        self._use.setText(tr("Plan for {share}", share=share))
        self._answers[True].setText(tr("Yes: plan for {share}", share=of_all))
        self._answers[False].setText(tr("No: plan for {share}", share=share))

    def _take(self, *, with_assumed: bool) -> None:
        lateness = self._measured.with_assumed if with_assumed else self._measured
        for name, value in lateness.as_settings.items():
            self.form.put(name, value)
        self.form.focus("expected_late_share")
        self._follow()

    def _toggle(self, start: date, end: date) -> None:
        self.form.put("closed", views.with_days_toggled(self._terms, start, end))
        self._follow()

    def _switch(self) -> None:
        try:
            self._drafts[self._shop.name] = self.form.value()
        except InputError as error:
            self._choice.setCurrentIndex(self._choice.findData(self._shop.name))
            self.refusal.say(str(error))
        else:
            self._shop = self._shops[self._choice.value]
            self._load()

    def _store(self) -> None:
        """Only what was changed here, so that a colleague's change meanwhile stands."""
        self._drafts[self._shop.name] = self.form.value()
        parts, changes = self._workspace.contents.parts.values(), {}
        for name, draft in self._drafts.items():
            old, new = values_of(self._shops[name].parts[0].settings), values_of(draft)
            if differing := {key: new[key] for key in _NAMES if new[key] != old[key]}:
                changes[shop_named(parts, name)] = differing
        if changes:
            done = tr("The change is stored.")
            self._workspace.apply(lambda plan: steps.change_shops(plan, changes), done)


def _card(icon: str, title: str, *pieces: Piece) -> Card:
    return Card(row(Icon(icon), Label(title, "step", wraps=False), None), *pieces)
