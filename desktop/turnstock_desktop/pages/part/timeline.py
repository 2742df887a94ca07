"""The part's one large picture. It is painted by hand, so that it follows every tick at once."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from turnstock.common import formats
from turnstock.common.language import tr
from turnstock.common.states import State
from turnstock.plan.views.timeline import Mark, PartTimeline
from turnstock_desktop.theme import current_theme, font
from turnstock_desktop.widgets.basics import tip
from turnstock_desktop.widgets.painting import CENTRE, LEFT, RIGHT, faint, fill, width_of, write

_LINE = 16  # of small text
_LANE = 40
_PILL = 18
_DASHED, _DOTTED = Qt.PenStyle.DashLine, Qt.PenStyle.DotLine


class TimelineView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.timeline: PartTimeline | None = None
        self._pointed: date | None = None
        self.setAccessibleName(tr("Stock so far and ahead"))
        self.setMouseTracking(True)
        self.setMinimumSize(260, 210)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def load(self, timeline: PartTimeline | None) -> None:
        self.timeline = timeline
        self.setAccessibleDescription(timeline.story(timeline.today) if timeline else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.timeline:
            with QPainter(self) as painter:
                _Picture(self.timeline, QRectF(self.rect())).paint(painter, self._pointed)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.timeline:
            day = _Picture(self.timeline, QRectF(self.rect())).day_at(event.position().x())
            self._pointed = day
            story = self.timeline.story(day) if day else ""
            QToolTip.showText(event.globalPosition().toPoint(), tip(story), self)
            self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointed = None
        self.update()


class _Picture:
    def __init__(self, timeline: PartTimeline, room: QRectF) -> None:
        self._data, self._theme, self._small = timeline, current_theme(), font("small")
        lanes = (tr("Arrivals"), timeline.arrivals), (tr("Trains"), timeline.trains)
        self._lanes = [(name, marks) for name, marks in lanes if marks]
        gutter = max([28, *(width_of(name, self._small) + 8 for name, _ in self._lanes)])
        self._room = room
        self._hatching = QBrush(faint(self._theme.muted, 120), Qt.BrushStyle.BDiagPattern)
        self._all = room.adjusted(gutter, 2 * _LINE + 8, -4, -2 * _LINE - 4)
        self._plot = self._all.adjusted(0, 0, 0, -_LANE * len(self._lanes))
        self._days = (timeline.last - timeline.first).days + 1
        self._now = (timeline.today - timeline.first).days
        self._day_width = self._all.width() / self._days
        levels = *timeline.past, *timeline.high, *timeline.kept, *timeline.as_advised
        self._top = max(3, *levels) * 1.12

    def day_at(self, x: float) -> date | None:
        place = math.floor((x - self._all.left()) / self._day_width)
        return self._data.first + timedelta(place) if 0 <= place < self._days else None

    def paint(self, painter: QPainter, pointed: date | None) -> None:
        self._painter = painter
        for day in self._data.closed:
            fill(painter, self._column(day), faint(self._theme.faint, 36))
        if pointed:
            fill(painter, self._column(pointed), faint(self._theme.accent, 26))
        self._paint_axes()
        self._paint_stock()
        for number, (name, marks) in enumerate(self._lanes):
            self._paint_lane(name, marks, self._plot.bottom() + number * _LANE)
        self._paint_key()

    def _x(self, place: float) -> float:
        return self._all.left() + place * self._day_width

    def _y(self, units: float) -> float:
        return round(self._plot.bottom() - self._plot.height() * units / self._top)

    def _column(self, day: date) -> QRectF:
        left = self._x((day - self._data.first).days)
        return QRectF(left, self._all.top(), self._day_width, self._all.height())

    def _steps(self, values: Sequence[int]) -> list[QPointF]:
        return [
            QPointF(round(self._x(place + side)), self._y(value))
            for place, value in enumerate(values)
            for side in (0, 1)
        ]

    def _curve(self, ahead: Sequence[int]) -> list[QPointF]:
        places = enumerate(ahead, start=self._now)
        return [QPointF(self._x(place + 0.5), self._y(value)) for place, value in places]

    def _stroke(
        self,
        points: Sequence[QPointF],
        colour: str,
        width: float = 1,
        style: Qt.PenStyle = Qt.PenStyle.SolidLine,
    ) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, width > 1)
        self._painter.setPen(QPen(QColor(colour), width, style))
        self._painter.drawPolyline(points)

    def _shade(self, upper: list[QPointF], lower: list[QPointF], colour: QColor | QBrush) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour)
        self._painter.drawPolygon(upper + lower[::-1])

    def _across(self, y: float, colour: str) -> None:
        self._stroke([QPointF(self._all.left(), y), QPointF(self._all.right(), y)], colour)

    def _paint_axes(self) -> None:
        painter, theme, area = self._painter, self._theme, self._all
        steps = (digit * 10**power for power in range(5) for digit in (1, 2, 5))
        step = next(one for one in steps if one * self._plot.height() / self._top >= 26)
        for units in range(0, int(self._top) + 1, step):
            self._across(self._y(units), theme.line if units else theme.edge)
            box = QRectF(0, self._y(units) - _LINE / 2, area.left() - 8, _LINE)
            write(painter, box, str(units), self._small, theme.muted, RIGHT)
        weeks = math.ceil(76 / (7 * self._day_width))
        for place in range(-self._data.first.weekday() % 7, self._days, 7 * weeks):
            day, x = self._data.first + timedelta(place), round(self._x(place))
            self._stroke([QPointF(x, area.top()), QPointF(x, area.bottom() + 5)], theme.line)
            label, week = formats.day_and_date(day), tr("week {n}", n=day.isocalendar().week)
            if x + width_of(label, self._small) <= self._room.right():
                box = QRectF(x, area.bottom() + 5, 90, _LINE)
                write(painter, box, label, self._small, theme.text)
                write(painter, box.translated(0, _LINE - 2), week, self._small, theme.muted)
        x, face = round(self._x(self._now)), font("small", strong=True)
        self._stroke([QPointF(x, area.top() - 2), QPointF(x, area.bottom())], theme.text)
        flag = QRectF(x, area.top() - _LINE - 2, width_of(tr("Today"), face) + 12, _LINE + 1)
        fill(painter, flag, theme.text, 4)
        write(painter, flag, tr("Today"), face, theme.card, CENTRE)

    def _paint_stock(self) -> None:
        data, theme, now = self._data, self._theme, self._now
        band = self._curve(data.high), self._curve(data.low)
        self._shade(*band, faint(theme.accent, 40))
        if any(data.kept):
            kept = self._steps(data.kept)
            self._shade(kept, self._steps([0] * len(data.kept)), self._hatching)
        if data.unaided:
            self._stroke(self._curve(data.unaided), theme.warning, 2, _DOTTED)
        if data.as_advised:
            self._stroke(self._curve(data.as_advised), theme.text, 2, _DOTTED)
        so_far = self._steps([*data.past, data.expected[0]])[:-1] + self._curve(data.expected[:1])
        self._stroke(so_far, theme.accent, 2.5)
        self._stroke(self._curve(data.expected), theme.accent, 2, _DASHED)
        for place, waiting in enumerate(data.waited):
            if waiting:
                spot = QPointF(self._x(place + 0.5), self._y(0) - _PILL / 2 - 3)
                self._pill(spot, str(waiting), 1, (theme.error, theme.card, ""))
        if data.kept[-1] * self._plot.height() / self._top >= _LINE:
            box = QRectF(self._x(now + 1), self._y(0) - _LINE - 1, 0, _LINE)
            box.setRight(self._x(len(data.kept)) - 4)
            box.setLeft(
                max(box.left(), box.right() - width_of(tr("Kept for defects"), self._small) - 6)
            )
            fill(self._painter, box, theme.card, 3)
            write(self._painter, box, tr("Kept for defects"), self._small, theme.text, CENTRE)

    def _pill(self, centre: QPointF, text: str, days: int, colours: tuple[str, str, str]) -> None:
        """`days` is how far off its nearest neighbour is."""
        face, room, (ground, ink, edge) = (
            font("small", strong=True),
            days * self._day_width,
            colours,
        )
        if width_of(text, face) + 2 > room:
            text = text.lstrip("+")
        width = min(room - 1, width_of(text, face) + 9)
        is_legible = width >= width_of(text, face) - 1
        box = QRectF(0, 0, max(3, width), _PILL)
        box.moveCenter(centre)
        fill(self._painter, box, ground, 4, edge)
        if is_legible:
            write(self._painter, box.adjusted(-4, 0, 4, 0), text, face, ink, CENTRE)

    def _paint_lane(self, name: str, marks: Mapping[date, Mark], top: float) -> None:
        theme, is_arrivals = self._theme, marks is self._data.arrivals
        middle = top + _LANE - _PILL / 2 - (5 if is_arrivals else 18)
        box = QRectF(0, middle - _LINE / 2, self._all.left(), _LINE)
        write(self._painter, box, name, self._small, theme.muted)
        self._across(top + _LANE, theme.line)
        written_until = 0.0
        for day, mark in sorted(marks.items()):
            centre = QPointF(self._column(day).center().x(), middle)
            for due in mark.were:
                self._arrow(
                    QPointF(self._column(min(due, self._data.last)).center().x(), middle), centre
                )
            text = f"+{mark.number}" if is_arrivals else str(mark.number)
            colours = theme.ink(mark.state), theme.card, ""
            if mark.state is State.QUIET:
                colours = theme.quiet_ground, theme.text, theme.edge
            apart = (abs((day - other).days) for other in marks if other != day)
            self._pill(centre, text, min(apart, default=self._days), colours)
            label = QRectF(0, middle + _PILL / 2, width_of(mark.name, self._small), _LINE)
            label.moveLeft(centre.x() - label.width() / 2)
            if mark.name and written_until < label.left() and label.right() < self._room.right():
                write(self._painter, label, mark.name, self._small, theme.muted)
                written_until = label.right() + 3

    def _arrow(self, old: QPointF, new: QPointF) -> None:
        """From the day on which an order was due to the day on which it now comes."""
        painter, lift = self._painter, QPointF(0, _PILL / 2 + 1)
        start, end, rise = old - lift, new - lift, QPointF(0, 17)
        path = QPainterPath(start)
        path.cubicTo(start - rise, end - rise + QPointF(6, 0), end)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(self._theme.accent), 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPath(path)
        painter.drawLines([QLineF(end, end + QPointF(dx, dy)) for dx, dy in ((-1, -6), (6, -3))])
        painter.setBrush(QColor(self._theme.card))
        painter.drawEllipse(start, 2.5, 2.5)

    def _paint_key(self) -> None:
        data, theme, painter = self._data, self._theme, self._painter
        states = {mark.state for mark in data.arrivals.values()}
        entries: list[tuple[str, bool, str | QColor | QBrush, Qt.PenStyle | None]] = [
            (tr("Units on the shelf"), True, theme.accent, Qt.PenStyle.SolidLine),
            (tr("Your choice") if data.as_advised else tr("Expected"), True, theme.accent, _DASHED),
            (tr("With the advice"), bool(data.as_advised), theme.text, _DOTTED),
            (tr("Without expediting"), bool(data.unaided), theme.warning, _DOTTED),
            (tr("Trains waiting"), any(data.waited), theme.error, None),
            (tr("Expedited"), State.ACTION in states, theme.accent, None),
            (tr("Overdue"), State.RISK in states, theme.warning, None),
            (tr("Shop closed"), bool(data.closed), faint(theme.faint, 36), None),
            (tr("Likely range"), True, faint(theme.accent, 40), None),
            (tr("Kept for defects"), any(data.kept), self._hatching, None),
        ]
        x, y = 0.0, _LINE / 2
        for name, applies, colour, style in entries:
            width = width_of(name, self._small)
            if not applies or x + 18 + width > self._room.right():
                continue
            if style is None:
                fill(painter, QRectF(x + 2, y - 6, 12, 12), colour, 3)
            else:
                self._stroke([QPointF(x + 1, y), QPointF(x + 14, y)], str(colour), 2, style)
            write(painter, QRectF(x + 18, 0, width, _LINE), name, self._small, theme.muted, LEFT)
            x += width + 30
