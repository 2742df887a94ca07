"""The list of things to do. Rows are painted, so that hundreds cost no more than those in view."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, QStringListModel, Qt, Signal
from PySide6.QtGui import QFontMetrics, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
    QWidget,
)

from turnstock.common.language import tr, trn
from turnstock.common.states import State, Status
from turnstock.plan.views.attention import Task, quiet_text
from turnstock_desktop.theme import LIGHT, current_theme, font
from turnstock_desktop.widgets.badge import badge_size, paint_badge
from turnstock_desktop.widgets.basics import ENTER_KEYS, tip
from turnstock_desktop.widgets.icons import STATE_ICONS, paint_icon
from turnstock_desktop.widgets.painting import RIGHT, fill, write
from turnstock_desktop.widgets.sparkline import Trend, paint_trend
from turnstock_desktop.widgets.tables import Index

_ROOMY = 900
_ICON = 18


class QuietLine(NamedTuple):
    parts: int
    is_open: bool

    @property
    def text(self) -> str:
        return quiet_text(self.parts)


class _Cells(NamedTuple):
    state: QRectF
    part: QRectF
    trend: QRectF
    tick: QRectF
    advice: QRectF
    price: QRectF
    arrow: QRectF


def _cells(row: QRectF, badge: float) -> _Cells:
    is_roomy = row.width() >= _ROOMY
    gap, trend, price = (12, 124, 112) if is_roomy else (7, 70, 104)
    words = row.width() - 12 - badge - trend - price - 2 * _ICON - 7 * gap
    boxes, left = [], row.left() + 12
    part = (0.58 if is_roomy else 0.55) * words
    for width in (badge, part, trend, _ICON, words - part, price, _ICON):
        boxes.append(QRectF(round(left), row.top(), round(width), row.height()))
        left += width + gap
    boxes[4].moveLeft(boxes[3].right() + 8)
    return _Cells(*boxes)


def _lines(cell: QRectF) -> tuple[QRectF, QRectF]:
    height = QFontMetrics(font()).height() + 1
    upper = QRectF(cell.left(), round(cell.center().y()) - height, cell.width(), height)
    return upper, upper.translated(0, height)


def _square(cell: QRectF, size: int = _ICON) -> QRectF:
    return QRectF(cell.left(), round(cell.center().y() - size / 2), size, size)


def _spoken(row: Task | QuietLine) -> str:
    if isinstance(row, QuietLine):
        return row.text
    name, price = row.briefing.part.name, f"{row.fee} {row.saving}".strip()
    assumed = trn(
        "This advice rests on {n} assumed value.",
        "This advice rests on {n} assumed values.",
        row.assumed,
    )
    lines = (
        name,
        ", ".join(status.word for status in (row.status, row.also) if status),
        tr("{n} on the shelf", n=row.briefing.part.stock),
        row.why,
        row.action,
        row.detail,
        price,
        assumed * bool(row.assumed),
    )
    return "\n".join(filter(None, lines))


class TaskList(QListView):
    opened = Signal(str)  # a part, by Enter, a double click or its arrow
    ticked = Signal(object)  # a Task, by Space or its tick
    quiet_toggled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.rows: Sequence[Task | QuietLine] = ()
        self.badge_width = 0.0
        self.setObjectName("tasks")
        self.setAccessibleName(tr("Things to do"))
        self._model = QStringListModel(self)  # what a screen reader says
        self.setModel(self._model)
        self.setItemDelegate(_Rows(self))
        self.setUniformItemSizes(True)
        self.setMouseTracking(True)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.captions = _Captions(self)

    def load(self, rows: Sequence[Task | QuietLine]) -> None:
        def key(row: Task | QuietLine | None) -> str:
            return row.briefing.part.id if isinstance(row, Task) else ""

        current, scrolled = self._row(self.currentIndex()), self.verticalScrollBar().value()
        self.rows = rows
        tasks = (row for row in rows if isinstance(row, Task))
        words = {one.word for task in tasks for one in (task.status, task.also) if one}
        words.add(tr("All is well"))
        self.badge_width = max(badge_size(word).width() for word in words)
        self._model.setStringList(list(map(_spoken, rows)))
        same = (place for place, row in enumerate(rows) if current and key(row) == key(current))
        self.setCurrentIndex(self._model.index(next(same, 0)))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        self.captions.update()

    def cells_of(self, place: int) -> _Cells:
        return _cells(QRectF(self.visualRect(self._model.index(place))), self.badge_width)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER_KEYS, Qt.Key.Key_Space):
            self._act(self._row(self.currentIndex()), ticks=event.key() == Qt.Key.Key_Space)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        index = self.indexAt(event.position().toPoint())
        if (row := self._row(index)) and event.button() == Qt.MouseButton.LeftButton:
            ticks = self._is_on_tick(index, event.position())
            is_on_arrow = event.position().x() >= self.cells_of(index.row()).price.right()
            if ticks or is_on_arrow or isinstance(row, QuietLine):
                self._act(row, ticks=ticks)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if isinstance(row := self._row(index), Task):
            self._act(row, ticks=self._is_on_tick(index, event.position()))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):  # in full, since a row may be cut short
            QToolTip.showText(event.globalPos(), tip(self.indexAt(event.pos()).data() or ""), self)
            return True
        return super().viewportEvent(event)

    def _row(self, index: Index) -> Task | QuietLine | None:
        return self.rows[index.row()] if index.isValid() else None

    def _is_on_tick(self, index: Index, point: QPointF) -> bool:
        return self.cells_of(index.row()).tick.adjusted(-8, 0, 8, 0).contains(point)

    def _act(self, row: Task | QuietLine | None, *, ticks: bool) -> None:
        if isinstance(row, QuietLine):
            self.quiet_toggled.emit()
        elif row and not ticks:
            self.opened.emit(row.briefing.part.id)
        elif row and row.briefing.options_in_play:
            self.ticked.emit(row)


class _Captions(QWidget):
    def __init__(self, tasks: TaskList) -> None:
        super().__init__()
        self._tasks = tasks
        self.setFixedHeight(QFontMetrics(font("small")).height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        row = QRectF(0, 0, self._tasks.viewport().width(), self.height())
        cells, ink = _cells(row, self._tasks.badge_width), current_theme().muted
        with QPainter(self) as painter:
            write(painter, cells.part, tr("Part"), font("small"), ink)
            trend = cells.trend.adjusted(0, 0, 2 * _ICON - 4, 0)
            caption = tr("Stock, now and next") if row.width() >= _ROOMY else tr("Stock")
            write(painter, trend, caption, font("small"), ink)
            write(painter, cells.advice, tr("Advice"), font("small"), ink)
            write(painter, cells.price, tr("Fee"), font("small"), ink, RIGHT)


class _Rows(QStyledItemDelegate):
    def __init__(self, tasks: TaskList) -> None:
        super().__init__(tasks)
        self._tasks = tasks

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * QFontMetrics(font()).height() + 18)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, box, flags = current_theme(), QRectF(option.rect), QStyle.StateFlag
        row, cells = self._tasks.rows[index.row()], _cells(box, self._tasks.badge_width)
        fill(painter, QRectF(box.left(), box.top(), box.width(), 1), theme.line)
        if option.state & flags.State_HasFocus:
            fill(painter, box.adjusted(2, 2, -2, -1), theme.stripe, 6, theme.accent, 2)
        elif option.state & flags.State_MouseOver:
            fill(painter, box.adjusted(0, 1, 0, 0), theme.stripe)
        if isinstance(row, QuietLine):
            paint_badge(painter, cells.state, Status(State.GOOD, tr("All is well")))
            write(painter, cells.part.united(cells.advice), row.text, font(strong=True), theme.text)
            verb, arrow = (
                (tr("Hide"), "chevron-up") if row.is_open else (tr("Show"), "chevron-down")
            )
            write(painter, cells.price, verb, font(), theme.accent, RIGHT)
            paint_icon(painter, _square(cells.arrow), arrow, theme.accent)
        else:
            self._paint_part(painter, row, cells)
            self._paint_advice(painter, row, cells)
            paint_icon(painter, _square(cells.arrow), "chevron-right", theme.faint)

    def _paint_part(self, painter: QPainter, task: Task, cells: _Cells) -> None:
        theme, briefing = current_theme(), task.briefing
        apart = (badge_size("").height() + 1) / 2 if task.also else 0
        paint_badge(painter, cells.state.translated(0, -apart), task.status)
        if task.also:
            paint_badge(painter, cells.state.translated(0, apart), task.also)
        upper, lower = _lines(cells.part)
        upper = upper if task.why else cells.part
        name = upper.adjusted(0, 0, -_ICON, 0)
        taken = write(painter, name, briefing.part.name, font(strong=True), theme.text)
        if task.assumed:
            spot = _square(upper.translated(taken + 4, 0), 14)
            paint_icon(painter, spot, STATE_ICONS[State.ASSUMED], theme.assumed)
        write(painter, lower, task.why, font("small"), theme.muted)
        low, expected, high = briefing.outlook.stock.T.tolist()
        state = State.QUIET if task.is_quiet else task.status.state
        trend = Trend(expected, low, high, briefing.decision.level, state)
        taken = write(painter, cells.trend, str(briefing.part.stock), font(strong=True), theme.text)
        paint_trend(painter, cells.trend.adjusted(max(_ICON, taken + 2), 7, 0, -7), trend)

    def _paint_advice(self, painter: QPainter, task: Task, cells: _Cells) -> None:
        theme, briefing, tick = current_theme(), task.briefing, _square(cells.tick)
        if briefing.requests():
            fill(painter, tick, LIGHT.accent, 4)
            paint_icon(painter, tick.adjusted(2, 2, -2, -2), "check-bold", LIGHT.on_accent)
        elif briefing.options_in_play:
            fill(painter, tick, theme.field, 4, theme.faint, 2)
        room = cells.advice if task.fee else cells.advice.united(cells.price)
        upper, lower = _lines(room)
        face = font(strong=bool(task.fee))
        write(painter, upper if task.detail else room, task.action, face, theme.text)
        write(painter, lower, task.detail, font("small"), theme.muted)
        upper, lower = _lines(cells.price)
        write(painter, upper, task.fee, font(strong=True), theme.text, RIGHT)
        ink = theme.good if task.is_worth_its_fee else theme.muted
        write(painter, lower, task.saving, font("small", strong=True), ink, RIGHT)
