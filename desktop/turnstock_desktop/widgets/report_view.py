"""Any report: its answer at a glance, and all the rest under Details."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from turnstock.common.language import tr
from turnstock.common.report import Chart, Glance, Report, Table, without_margins
from turnstock.common.states import State
from turnstock_desktop.widgets.basics import Card, Label, clear, column, panel, scrolling
from turnstock_desktop.widgets.charts.view import ChartGrid
from turnstock_desktop.widgets.sections import ActionRow, Banner, EmptyState, Fold, ruled
from turnstock_desktop.widgets.tables import TableView
from turnstock_desktop.widgets.tiles import Figures

_MOST_ROWS = 14
_MARGIN, _ACTION_WIDTH = 12, 440
_NO_REPORT = Report("", "")


class ReportView(QWidget):
    def __init__(
        self,
        invitation: str,
        *,
        icon: str = "chart-line",
        summary: QWidget | None = None,
        more: Sequence[QWidget] = (),
        scrolls: bool = True,
    ) -> None:
        """`invitation` shows while there is no report.

        A `summary` takes the place of the actions, the table and the notes, and
        `more` goes under the details.
        """
        super().__init__()
        self.report: Report | None = None
        self.headline = Label(role="headline")
        self.charts = ChartGrid(height=190, narrowest=370)
        self._invitation, self._has_summary = invitation, summary is not None
        self._empty = EmptyState(icon, invitation)
        self._figures, self._warnings = Figures(), Banner(State.RISK)
        self._method = Label()
        self._other_charts = ChartGrid(height=270, narrowest=380)
        self._other_charts.moved.connect(self.charts.moved)
        self._tables = column()
        folded = column(self._method, self._other_charts, self._tables, *more)
        self.details = Fold(tr("Details"), panel(folded))
        self.details.toggled.connect(self._fill_details)
        self._has_more, self._is_filled = bool(more), False
        top = self._empty, self.headline, self._warnings, self._figures, *filter(None, [summary])
        body = self._body = column(*top, self.charts, self.details, None, spacing=8)
        body.setStretchFactor(self.charts, 1000)
        self.setLayout(column(scrolling(panel(body))) if scrolls else body)
        self.load(None)

    def add_below(self, controls: QWidget) -> None:
        """For what comes after the answer, and before its details."""
        self._body.insertWidget(self._body.indexOf(self.details), controls)

    def wait(self, title: str, about: str = "") -> None:
        """In place of a report that is not there, or not yet."""
        self.load(None)
        self._empty.title.setText(title)
        self._empty.about.say(about)

    def load(self, report: Report | None) -> None:
        self.report, self._is_filled = report, False
        shown = report or _NO_REPORT
        glance = shown.at_a_glance
        self._empty.title.setText(self._invitation)
        self._empty.about.say("")
        self._empty.setVisible(report is None and not self._has_summary)
        self.headline.say(without_margins(glance.headline))
        self._warnings.say("\n".join(shown.warnings))
        self._figures.load(shown.figures)
        self._figures.setVisible(bool(shown.figures))
        has_words = not self._has_summary and (glance.actions or glance.table or glance.notes)
        card = _GlanceCard(glance) if has_words else None
        self.charts.lead_with(card, card.least_width if card else 0)
        self.charts.load([glance.chart] if glance.chart else [])
        self.charts.setVisible(bool(glance.chart or card))
        self.details.setVisible(report is not None or self._has_more)
        folded: list[Table | Chart] = [*self._folded_tables(shown), *_folded_charts(shown)]
        self.details.summary.setText(", ".join(dict.fromkeys(one.title for one in folded)))
        self._fill_details()

    def _folded_tables(self, report: Report) -> list[Table]:
        """The one in view comes again where it has margins to show."""
        in_view = None if self._has_summary else report.at_a_glance.table
        return [table for table in report.tables if table != in_view or table.has_margins]

    def _fill_details(self) -> None:
        if self._is_filled or not self.details.is_open:
            return
        self._is_filled, shown = True, self.report or _NO_REPORT
        glance = shown.at_a_glance
        notes = () if self._has_summary else glance.notes
        in_view = map(without_margins, [glance.headline, *notes])
        texts = dict.fromkeys([shown.headline, *shown.notes, *shown.details])
        for text in ("", *in_view):
            texts.pop(text, None)
        self._method.say("\n".join(texts))
        self._other_charts.load(_folded_charts(shown))
        clear(self._tables)
        for table in self._folded_tables(shown):
            card = _GlanceCard(Glance("", table=table), with_margins=True)
            self._tables.addWidget(card)


def _folded_charts(report: Report) -> list[Chart]:
    in_view = report.at_a_glance.chart
    return [chart for chart in report.charts if chart != in_view]


class _GlanceCard(Card):
    """What to do, then the table that shows why, then the notes."""

    def __init__(self, glance: Glance, *, with_margins: bool = False) -> None:
        super().__init__(*ruled(*(ActionRow().load(*action) for action in glance.actions)))
        self.body.setSpacing(4)
        self.body.setContentsMargins(_MARGIN, 7, _MARGIN, 7)
        self.least_width = _ACTION_WIDTH * bool(glance.actions)
        notes = [without_margins(note) for note in glance.notes]
        if table := glance.table and glance.table.in_short(with_margins=with_margins):
            view = TableView(table.title)
            view.setObjectName("bare")
            view.load(table)
            view.fit_height(_MOST_ROWS)
            self.least_width = max(self.least_width, view.natural_width + 2 * _MARGIN)
            self.body.addSpacing(6 * bool(glance.actions))
            self.body.addWidget(Label(table.title, "heading"))
            self.body.addWidget(view)
            notes += [table.note] if table.note else []
        for place, note in enumerate(notes):  # the first gives the reason
            self.body.addSpacing(2)
            self.body.addWidget(Label(note, "muted" if place or not glance.notes else ""))
        self.body.addStretch(1)
