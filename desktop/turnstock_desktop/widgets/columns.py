"""Cards in two columns where there is room, and in one where there is not."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from turnstock_desktop.widgets.basics import column, row


class Columns(QWidget):
    """The first half goes left, so reading order and Tab order agree."""

    def __init__(self, cards: Sequence[QWidget], narrowest: int, *, stretch: bool = True) -> None:
        super().__init__()
        self._narrowest = narrowest
        half, end = (len(cards) + 1) // 2, [None] * stretch
        columns = column(*cards[:half], *end), column(*cards[half:], *end)
        for place, card in enumerate(() if stretch else cards):
            columns[place >= half].setStretchFactor(card, 1)
        self._box = row(*columns)
        self._box.setStretch(0, 1)
        self._box.setStretch(1, 1)
        self.setLayout(self._box)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide = event.size().width() >= 2 * self._narrowest
        directions = QBoxLayout.Direction
        self._box.setDirection(directions.LeftToRight if is_wide else directions.TopToBottom)
        super().resizeEvent(event)
