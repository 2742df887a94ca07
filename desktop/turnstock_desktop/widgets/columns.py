"""Columns of cards that adapt to the room that they have."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QScrollArea, QWidget

from turnstock_desktop.widgets.basics import column, row


class Columns(QWidget):
    """The first half goes left, so reading order and Tab order agree. Or the `first` so many."""

    def __init__(self, cards: Sequence[QWidget], narrowest: int, *, first: int = 0) -> None:
        super().__init__()
        self._narrowest = narrowest
        half = first or (len(cards) + 1) // 2
        self._sides = [column(*some, None, spacing=10) for some in (cards[:half], cards[half:])]
        self._box = row(*self._sides, spacing=10)
        self._box.setStretch(0, 1)
        self._box.setStretch(1, 1)
        self.setLayout(self._box)

    def put_last(self, card: QWidget, *, on_the_left: bool) -> None:
        side, other = self._sides if on_the_left else self._sides[::-1]
        if side.indexOf(card) < 0:
            other.removeWidget(card)
            side.insertWidget(side.count() - 1, card)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        needed = sum(side.minimumSize().width() for side in self._sides) + self._box.spacing()
        is_wide = event.size().width() >= max(needed, 2 * self._narrowest)
        directions = QBoxLayout.Direction
        self._box.setDirection(directions.LeftToRight if is_wide else directions.TopToBottom)
        super().resizeEvent(event)


class SideColumn(QScrollArea):
    """It scrolls down but never sideways: a wide font or a long word makes it wider."""

    def __init__(self, content: QWidget) -> None:
        super().__init__(widgetResizable=True)
        self._content, self._preferred = content, 0
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(content)
        content.setAutoFillBackground(False)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()  # it asks for no height, since it scrolls

    def prefer_width(self, width: int) -> None:
        self._preferred = width
        needed = self._content.minimumSizeHint().width()
        self.setFixedWidth(max(width, needed + self.verticalScrollBar().sizeHint().width()))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.prefer_width(self._preferred)
        return super().eventFilter(watched, event)
