"""Cards in two columns where there is room, and in one where there is not."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from turnstock_desktop.widgets.basics import column, row


class Columns(QWidget):
    """The first half goes left, so reading order and Tab order agree. `level` lines up the rows."""

    def __init__(self, cards: Sequence[QWidget], narrowest: int, *, level: bool = False) -> None:
        super().__init__()
        self._narrowest = narrowest
        self._level_cards = cards if level else ()
        half = (len(cards) + 1) // 2
        self._box = row(column(*cards[:half], None), column(*cards[half:], None))
        self._box.setStretch(0, 1)
        self._box.setStretch(1, 1)
        self.setLayout(self._box)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide = event.size().width() >= 2 * self._narrowest
        directions = QBoxLayout.Direction
        self._box.setDirection(directions.LeftToRight if is_wide else directions.TopToBottom)
        width = (event.size().width() - self._box.spacing()) // 2
        for card in self._level_cards:
            card.setMinimumHeight(0)
        tallest = max((card.heightForWidth(width) for card in self._level_cards), default=0)
        for card in self._level_cards:
            card.setMinimumHeight(tallest if is_wide else 0)
        super().resizeEvent(event)
