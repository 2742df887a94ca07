"""The pieces that every page is made of."""

from datetime import date
from itertools import combinations

import pyqtgraph as pg
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from turnstock.common.estimates import Estimate
from turnstock.common.language import use_language
from turnstock.common.report import Column, Format, Glance, Report, Series, Table, XYChart, show
from turnstock.common.states import Action, Figure, State
from turnstock_desktop.theme import DARK, LIGHT
from turnstock_desktop.widgets.basics import Label
from turnstock_desktop.widgets.charts.view import ChartView
from turnstock_desktop.widgets.columns import Columns
from turnstock_desktop.widgets.icons import STATE_ICONS, Icon
from turnstock_desktop.widgets.report_view import ReportView
from turnstock_desktop.widgets.sections import Fold
from turnstock_desktop.widgets.tables import TableView
from turnstock_desktop.widgets.tiles import Figures


def contrast(one, other):
    """As WCAG 2 defines it."""

    def luminance(colour):
        channels = QColor(colour).getRgbF()[:3]
        r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05

    return max(luminance(one), luminance(other)) / min(luminance(one), luminance(other))


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_all_text_has_the_contrast_that_wcag_asks(theme):
    pairs = [(theme.on_accent, theme.accent)]
    for state in State:
        grounds = theme.ground(state), theme.card, theme.window
        pairs += [(ink, ground) for ink in (theme.ink(state), theme.text) for ground in grounds]
    assert [pair for pair in pairs if contrast(*pair) < 4.5] == []


def test_states_differ_in_shape_and_not_only_in_colour(qtbot):
    pictures = [Icon(STATE_ICONS[state]).grab().toImage() for state in State]
    assert all(one != other for one, other in combinations(pictures, 2))


def test_a_fold_makes_its_content_once_and_only_when_opened(qtbot):
    made = []
    fold = Fold("Why?", lambda: made.append(Label("Because")) or made[-1])
    qtbot.addWidget(fold)
    fold.show()
    assert not made
    for is_shown in (True, False, True):
        qtbot.keyClick(fold.button, Qt.Key.Key_Return)
        assert [label.isVisible() for label in made] == [is_shown]


@pytest.mark.parametrize("one_row", [False, True])
def test_figures_never_cut_a_label_short(qtbot, one_row):
    figures = Figures(one_row=one_row)
    qtbot.addWidget(figures)
    figures.load([Figure(f"Chance that train {n} waits", "train", "1%") for n in range(4)])
    figures.show()
    for width, fitting in ((1000, 4), (420, 2), (1000, 4)):
        figures.resize(width, 200)
        QApplication.processEvents()
        shown = [tile for tile in figures.tiles if tile.isVisible()]
        assert len(shown) == (fitting if one_row else 4)
        assert all(tile.width() >= tile.least_width for tile in shown)


def test_a_narrow_table_wraps_before_it_scrolls_and_copies_dates_that_excel_reads(qtbot):
    columns = [Column("Choice", Format.TEXT), Column("Days that the trains of the fleet wait")]
    row = "The earliest end that holds nine times in ten", 3, date(2027, 7, 6)
    view = TableView("")
    qtbot.addWidget(view)
    view.load(Table("", [*columns, Column("End", Format.DATE)], [row]))
    view.fit_height()
    view.setFixedWidth(360)
    view.show()
    QApplication.processEvents()
    assert not view.horizontalScrollBar().isVisible()
    assert not view.verticalScrollBar().isVisible()
    assert view.rowHeight(0) > view.verticalHeader().defaultSectionSize()
    assert view.model().index(0, 2).data() == "Tue 6 Jul 2027"
    view.selectRow(0)
    qtbot.keyClick(view, "C", Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text().endswith("\t3\t6 Jul 2027\n")


def test_only_a_line_that_stands_apart_carries_its_name(qtbot):
    lines = {"Apart": [9, 9], "Close": [1, 1], "Closer": [1.05, 1.05], "Closest": [0.95, 0.95]}
    series = [Series(name, [0, 10], y) for name, y in lines.items()]
    view = ChartView()
    qtbot.addWidget(view)
    view.load(XYChart("", Column(""), Column(""), series))
    view.resize(500, 300)
    view.show()
    QApplication.processEvents()
    texts = [item for item in view.canvas.getPlotItem().items if isinstance(item, pg.TextItem)]
    assert [item.toPlainText() for item in texts if item.isVisible()] == ["Apart"]


@pytest.mark.parametrize("language", ["en", "nl"])
def test_a_margin_is_under_details_and_not_in_the_answer(qtbot, language):
    use_language(language)
    saving, share = Estimate(12345, 700), Estimate(0.95, 0.01)
    shown = show(saving, Format.MONEY), show(share, Format.PERCENT)
    view = ReportView("")
    qtbot.addWidget(view)
    view.load(Report("", "Valve ± 5 saves {}, at {}.".format(*shown)))
    plain = "€12,345, at 95.0%" if language == "en" else "€\xa012.345, at 95,0%"
    assert view.headline.text() == f"Valve ± 5 saves {plain}."
    view.details.set_open(True)
    assert view.report.headline in [label.text() for label in view.details.findChildren(Label)]


def test_a_glance_is_in_view_and_nothing_of_the_report_is_lost(qtbot):
    charts = [XYChart(title, Column(""), Column(""), [Series("", [0], [1])]) for title in "AB"]
    glance = Glance("Buy.", [Action("<b>Pump", "Now 3")], chart=charts[1], notes=["Why."])
    table = Table("All", [Column("Units")], [(2,)])
    view = ReportView("")
    qtbot.addWidget(view)
    view.show()
    view.load(Report("", "In full.", ["Why.", "More."], (), [table], charts, glance=glance))

    def texts():
        QApplication.processEvents()
        return {label.text() for label in view.findChildren(Label) if label.isVisible()}

    before = texts()
    assert before == {"Buy.", "<b>Pump", "Now 3", "Why.", "B", "All, A"}
    view.details.set_open(True)
    assert texts() - before == {"In full.\nMore.", "A", "All"}


@pytest.mark.parametrize(("width", "is_stacked"), [(700, True), (720, False)])
def test_cards_are_stacked_rather_than_squeezed(qtbot, width, is_stacked):
    left, right = Label("left"), Label("right")
    left.setMinimumWidth(300)
    right.setMinimumWidth(400)
    columns = Columns([left, right], narrowest=100)
    qtbot.addWidget(columns)
    columns.setFixedWidth(width)
    columns.show()
    columns.layout().activate()
    assert (right.y() > left.y()) == is_stacked


def test_a_number_in_a_label_can_be_selected_at_the_first_try(qtbot):
    label = Label("4500123")
    qtbot.addWidget(label)
    label.resize(200, 20)
    label.show()
    qtbot.mousePress(label, Qt.MouseButton.LeftButton, pos=QPoint(1, 10))
    qtbot.mouseMove(label, QPoint(190, 10))
    qtbot.mouseRelease(label, Qt.MouseButton.LeftButton, pos=QPoint(190, 10))
    assert label.selectedText() == "4500123"
    assert label.focusPolicy() == Qt.FocusPolicy.NoFocus
