"""A figure that is read at a glance, and a strip of them."""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QSizePolicy, QWidget

from turnstock.common.states import Figure, State
from turnstock_desktop.theme import current_theme, font
from turnstock_desktop.widgets.basics import Button, literal, row, tip
from turnstock_desktop.widgets.icons import paint_chip
from turnstock_desktop.widgets.painting import fill, on_two_lines, width_of, write

_CHIP = 36
_MARGIN = 11
_GAP = 10


class Tile(Button):
    """With `do` it is a button; make it checkable for a filter. Otherwise it only shows."""

    def __init__(self, label: str, icon: str, do: Callable[[], object] | None = None) -> None:
        super().__init__(label, do or (lambda: None))
        self.label, self.icon_name, self._is_button = label, icon, do is not None
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        if do:
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.load("–")

    def load(self, figure: str, note: str = "", state: State = State.QUIET) -> None:
        """`note` follows the figure: its unit, or what it is compared with."""
        self.figure, self.note, self.state = figure, note, state
        self.setAccessibleName(f"{self.label}: {figure} {note}".strip())
        self.setToolTip(tip(self.accessibleName()))
        for tile in self._neighbours():
            tile.update()

    def show_figure(self, figure: Figure) -> None:
        self.label, self.icon_name = figure.label, figure.icon
        self.setText(literal(figure.label))
        self.load(figure.value, figure.note, figure.state)

    def sizeHint(self) -> QSize:
        lines = QFontMetrics(font("largest")).height() + QFontMetrics(font()).height()
        return QSize(190, lines + 18)

    def minimumSizeHint(self) -> QSize:
        return QSize(60, self.sizeHint().height())

    @property
    def least_width(self) -> int:
        figure = width_of(self.figure, font("largest", strong=True))
        return math.ceil(max(width_of(self.label, font()), figure)) + 2 * _MARGIN - 4

    @property
    def has_room_for_icon(self) -> bool:
        figure = width_of(self.figure, font("largest", strong=True))
        note = max(width_of(line, font("small")) for line in on_two_lines(self.note).split("\n"))
        needed = max(width_of(self.label, font()), figure + note + 6)
        return self.width() >= needed + _CHIP + 3 * _MARGIN

    def _neighbours(self) -> list[Tile]:
        """A strip has icons on all of its tiles, or on none."""
        parent = self.parentWidget()
        siblings = [one for one in parent.children() if isinstance(one, Tile)] if parent else []
        return [self, *(tile for tile in siblings if tile.isVisible() and tile.y() == self.y())]

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, box = current_theme(), QRectF(self.rect())
        is_marked = self.isChecked() or self.hasFocus()
        edge = theme.edge if self._is_button and self.underMouse() else theme.line
        ground = theme.soft_accent if self.isChecked() else theme.card
        large = font("largest", strong=True)
        ink = theme.ink(self.state) if self.state in (State.URGENT, State.RISK) else theme.text
        with QPainter(self) as painter:
            fill(painter, box, ground, 10, theme.accent if is_marked else edge, 1 + is_marked)
            box.adjust(_MARGIN, 9, -_MARGIN + 4, -9)
            if all(tile.has_room_for_icon for tile in self._neighbours()):
                chip = QRectF(box.left(), round(box.center().y() - _CHIP / 2), _CHIP, _CHIP)
                paint_chip(painter, chip, self.icon_name, self.state)
                box.setLeft(chip.right() + _MARGIN)
            line = QFontMetrics(font()).height()
            top = QRectF(box.left(), box.top(), box.width(), line)
            write(painter, top, self.label, font(), theme.muted)
            box.setTop(top.bottom())
            taken = write(painter, box, self.figure, large, ink)
            self._paint_note(painter, box.adjusted(taken + 6, 0, 0, 0))

    def _paint_note(self, painter: QPainter, room: QRectF) -> None:
        """On two lines if need be, and not at all if it would be cut short."""
        face, ink = font("small"), current_theme().muted
        lines = [self.note]
        if width_of(self.note, face) > room.width():
            lines = on_two_lines(self.note).splitlines()
        if all(width_of(line, face) <= room.width() for line in lines):
            height = QFontMetrics(face).height() - 2
            top = room.center().y() + 2.5 - height * len(lines) / 2
            for number, line in enumerate(lines):
                box = QRectF(room.left(), top + number * height - 1, room.width(), height + 2)
                write(painter, box, line, face, ink)


def strip(*tiles: Tile) -> QHBoxLayout:
    """Side by side and equally wide."""
    layout = row(*tiles, spacing=_GAP)
    for place in range(len(tiles)):
        layout.setStretch(place, 1)
    return layout


class Figures(QWidget):
    """A strip of tiles for whatever figures it is given. No label is cut short to fit it."""

    def __init__(self, *, one_row: bool = False) -> None:
        """With `one_row`, the last figures give way where there is too little room."""
        super().__init__()
        self.tiles: list[Tile] = []
        self._count, self._has_one_row = 0, one_row
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(_GAP)
        self._arranged: object = None

    def wait(self) -> None:
        """Their figures no longer hold, and new ones are on their way."""
        for tile in self.tiles:
            tile.load("–")

    def load(self, figures: Sequence[Figure]) -> None:
        self.tiles += [Tile("", "") for _ in figures[len(self.tiles) :]]
        self._count = len(figures)
        for tile, figure in zip(self.tiles, figures, strict=False):
            tile.show_figure(figure)
        self._arrange()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        widths, room = [tile.least_width + _GAP for tile in self.tiles[: self._count]], self.width()
        if not self.isVisible() or len(widths) * max(widths, default=0) <= room + _GAP:
            stretches = [1] * len(widths)
        elif self._has_one_row or sum(widths) <= room + _GAP:
            fitting = sum(total <= room + _GAP for total in accumulate(widths))
            stretches = [width - _GAP for width in widths[: max(1, fitting)]]
        else:
            stretches = [1] * math.ceil(len(widths) / 2)
        shown = len(stretches) if self._has_one_row else len(widths)
        if (stretches, shown) == self._arranged:
            return
        self._arranged = stretches, shown
        for place, tile in enumerate(self.tiles):
            self._grid.removeWidget(tile)
            self._grid.setColumnStretch(place, stretches[place] if place < len(stretches) else 0)
            if place < shown:
                self._grid.addWidget(tile, *divmod(place, len(stretches)))
            tile.setVisible(place < shown)

    def showEvent(self, event: QShowEvent) -> None:
        self._arrange()
