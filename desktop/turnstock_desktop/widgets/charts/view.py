"""A chart as a card, with its title, legend and hover values."""

import html
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QToolTip, QWidget

from turnstock.common.language import tr
from turnstock.common.report import BarChart, Chart, Span, Timeline, XYChart
from turnstock_desktop.theme import Theme, current_theme
from turnstock_desktop.widgets.basics import Card, Label, tip
from turnstock_desktop.widgets.charts.axes import Axis
from turnstock_desktop.widgets.charts.drawing import Drawn, draw, span_at


class ChartView(Card):
    moved = Signal(str, float)  # a timeline span's key, and its new start

    def __init__(self, theme: Theme | None = None) -> None:
        self._title = Label(role="heading")
        self._empty = Label(tr("Nothing to show yet."), "muted")
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.legend = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._theme = theme or current_theme()
        axes = {side: Axis(side, self._theme) for side in ("left", "bottom")}
        self.canvas = pg.PlotWidget(background=self._theme.card, axisItems=axes, enableMenu=False)
        super().__init__(self._title, self.legend, self.canvas, self._empty)
        self.body.setSpacing(1)
        self.body.setContentsMargins(10, 7, 10, 4)
        self.body.setStretch(2, 1)
        self.body.setStretch(3, 1)
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot = self.canvas.getPlotItem()
        self._plot.hideButtons()
        self._plot.disableAutoRange()
        self._plot.layout.setContentsMargins(0, 8, 16, 0)
        for axis in axes.values():
            axis.setZValue(-1000)
        self._left_axis = axes["left"]
        self._left_axis.heightChanged.connect(self._left_axis.make_room)
        self.chart: Chart | None = None
        self._drawn: Drawn | None = None
        self._dragged: tuple[Span, float] | None = None
        self._ghost = pg.InfiniteLine(pen=pg.mkPen(self._theme.text, width=2))
        self.canvas.viewport().installEventFilter(self)
        self._plot.vb.sigResized.connect(self._place_labels)

    def load(self, chart: Chart) -> None:
        if chart == self.chart:
            return
        self.chart, self._drawn = chart, draw(self._plot, chart, self._theme)
        self._left_axis.make_room()
        self._title.setText(chart.title)
        self.canvas.setAccessibleName(chart.title)
        entries = (
            f'<span style="color:{colour}">{glyph}</span>'
            + html.escape(f" {name}").replace(" ", "&nbsp;")
            for glyph, colour, name in self._drawn.legend
        )
        self.legend.setText(
            f'<span style="color:{self._theme.muted}">{" &nbsp; ".join(entries)}</span>'
        )
        self.legend.setVisible(len(self._drawn.legend) > 1)
        is_empty = (isinstance(chart, XYChart) and not chart.series) or (
            isinstance(chart, Timeline) and not chart.lanes
        )
        self.canvas.setVisible(not is_empty)
        self._empty.setVisible(is_empty)
        self._place_labels()

    def _place_labels(self) -> None:
        if self._drawn and self._drawn.labels:
            self._drawn.labels.place()

    def position_of(self, x: float, y: float) -> QPointF:
        """Of a point of the chart, on the canvas."""
        scene = self._plot.vb.mapViewToScene(QPointF(x, y))
        return QPointF(self.canvas.mapFromScene(scene))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel:
            event.ignore()  # the page scrolls; charts do not zoom
            return True
        if not isinstance(event, QMouseEvent) or self._drawn is None:
            return False
        point = self._plot.vb.mapSceneToView(self.canvas.mapToScene(event.position().toPoint()))
        x, y = point.x(), point.y()
        if isinstance(self.chart, Timeline):
            self._follow_drag(self.chart, event, x, y)
        if event.type() == QEvent.Type.MouseMove and self.chart:
            text = self._drawn.hover(x, y)
            if self._dragged and isinstance(self.chart, Timeline):
                text = self.chart.x_axis.show(round(self._ghost.value()))
            QToolTip.showText(event.globalPosition().toPoint(), tip(text), self.canvas)
        return True

    def _follow_drag(self, chart: Timeline, event: QMouseEvent, x: float, y: float) -> None:
        if self._dragged is None:
            span = span_at(chart, x, y)
            is_movable = span is not None and bool(span.key)
            shapes = Qt.CursorShape
            self.canvas.viewport().setCursor(
                shapes.SizeHorCursor if is_movable else shapes.ArrowCursor
            )
            if span and is_movable and event.type() == QEvent.Type.MouseButtonPress:
                self._dragged = span, x
                self._ghost.setValue(span.start)
                self._plot.addItem(self._ghost, ignoreBounds=True)
            return
        span, grabbed = self._dragged
        self._ghost.setValue(span.start + x - grabbed)
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._dragged = None
            self._plot.removeItem(self._ghost)
            if x != grabbed:
                self.moved.emit(span.key, span.start + x - grabbed)


class ChartGrid(QWidget):
    """Two charts side by side where there is room. Views are used again, which keeps it quick."""

    moved = Signal(str, float)

    def __init__(self, height: int, narrowest: int) -> None:
        super().__init__()
        self.views: list[ChartView] = []
        self._height, self._narrowest = height, narrowest
        self._before: dict[QWidget, int] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(8)
        self._places: list[tuple[int, int, int]] = []

    def lead_with(self, card: QWidget | None, width: int) -> None:
        """A card before the charts. It needs that `width`, or gets a whole row."""
        for old in self._before:
            self._grid.removeWidget(old)
            old.hide()
            old.deleteLater()
        self._before, self._places = {card: width} if card else {}, []

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def load(self, charts: Sequence[Chart]) -> None:
        while len(self.views) > len(charts):
            view = self.views.pop()
            view.hide()
            view.deleteLater()
        while len(self.views) < len(charts):
            self.views.append(ChartView())
            self.views[-1].moved.connect(self.moved)
            self._places = []
        for view, chart in zip(self.views, charts, strict=True):
            view.load(chart)
            view.setMinimumHeight(self._height_for(chart))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _height_for(self, chart: Chart) -> int:
        match chart:
            case BarChart(categories=lines) | Timeline(lanes=lines):
                return max(self._height, 100 + min(400, 24 * len(lines)))
        return self._height

    def _arrange(self) -> None:
        half = self.width() // 2
        cards = {card: width < half for card, width in self._before.items()}
        cards |= {view: not isinstance(view.chart, Timeline) for view in self.views}
        fits = [fits_half and half >= self._narrowest for fits_half in cards.values()]
        places: list[tuple[int, int, int]] = []
        for row in range(len(fits)):
            is_pair = fits[len(places) : len(places) + 2] == [True, True]
            places += [(row, 0, 1), (row, 1, 1)] if is_pair else [(row, 0, 2)]
        if (places := places[: len(cards)]) != self._places:
            self._places = places
            for card, (row, column, span) in zip(cards, places, strict=True):
                self._grid.removeWidget(card)
                self._grid.addWidget(card, row, column, 1, span)
            for row in range(self._grid.rowCount()):  # spare height goes to the last chart
                self._grid.setRowStretch(row, int(bool(places) and row == places[-1][0]))
            self._grid.setColumnStretch(0, 1)
            self._grid.setColumnStretch(1, 1)
