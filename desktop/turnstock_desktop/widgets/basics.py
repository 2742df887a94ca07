"""Labels, buttons and layouts. Text is always plain, so a part's name is never read as markup."""

import html
from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QObject, QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from turnstock.common.language import tr
from turnstock_desktop.theme import current_theme
from turnstock_desktop.widgets import icons
from turnstock_desktop.widgets.painting import write

Piece = QWidget | QLayout | None  # None stretches

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Label(QLabel):
    """`role` picks its look from the theme."""

    def __init__(self, text: str = "", role: str = "", *, wraps: bool = True) -> None:
        super().__init__(text)
        self.setObjectName(role)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wraps)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Text that can be selected is slower to lay out, so that waits for a click."""
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        super().mousePressEvent(event)

    def say(self, text: str) -> None:
        """Without text it takes no room."""
        self.setText(text)
        if not text or self.parentWidget() is not None:
            self.setVisible(bool(text))

    def set_role(self, role: str) -> None:
        if role != self.objectName():
            self.setObjectName(role)
            self.style().polish(self)


class OneLine(Label):
    """Where it has too little room it ends in dots, so that it never widens its page."""

    def __init__(self, text: str = "", role: str = "muted") -> None:
        super().__init__(text, role, wraps=False)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = self.palette().color(self.foregroundRole()).name()
        with QPainter(self) as painter:
            write(painter, QRectF(self.rect()).adjusted(0, 0, 2, 0), self.text(), self.font(), ink)


class Button(QPushButton):
    """A `link` has no frame, for what is done less often. One button in view is `primary`."""

    def __init__(
        self,
        text: str,
        do: Callable[[], object],
        *,
        primary: bool = False,
        link: bool = False,
        icon: str = "",
    ) -> None:
        super().__init__(literal(text))
        self.setObjectName("primary" if primary else "link" if link else "")
        if icon:
            theme = current_theme()
            ink = theme.on_accent if primary else theme.accent if link else theme.muted
            self.setIcon(icons.icon(icon, ink))
            self.setIconSize(QSize(22 if text else 16, 16))
        self.setAutoDefault(False)
        self.clicked.connect(lambda: do())

    def set_primary(self, is_primary: bool) -> None:
        self.setObjectName("primary" if is_primary else "")
        self.style().unpolish(self)
        self.style().polish(self)
        self.updateGeometry()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ENTER_KEYS:
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self.click()


class MenuButton(Button):
    """For what is seldom done."""

    def __init__(self, *actions: tuple[str, Callable[[], object]]) -> None:
        super().__init__("", lambda: None, icon="dots-horizontal")
        self.setAccessibleName(tr("More"))
        self.setToolTip(tr("More"))
        menu = QMenu(self)
        for text, do in actions:
            menu.addAction(literal(text)).triggered.connect(lambda _=False, do=do: do())
        self.setMenu(menu)


class Tick(QCheckBox):
    def __init__(self, text: str, checked: bool = False) -> None:
        super().__init__(literal(text))
        self.setChecked(checked)

    def hitButton(self, point: QPoint) -> bool:
        return super().hitButton(point) or self.objectName() == "lead"


class Choice(QComboBox):
    """Values with their labels."""

    def __init__(self, name: str, options: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.offer(options or {})

    def minimumSizeHint(self) -> QSize:
        return super().minimumSizeHint().boundedTo(QSize(130, 1000))

    @property
    def value(self) -> str:
        return str(self.currentData() or "")

    def offer(self, options: Mapping[str, str], value: str | None = None) -> None:
        wanted = self.value if value is None else value
        shown = [(self.itemData(place), self.itemText(place)) for place in range(self.count())]
        self.blockSignals(True)
        if shown != list(options.items()):
            self.clear()
            for key, text in options.items():
                self.addItem(text, key)
            self.setMinimumContentsLength(min(26, max(map(len, options.values()), default=0)))
        self.setCurrentIndex(max(0, self.findData(wanted)))
        self.blockSignals(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a page must not change a setting


class _UndoFilter(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.ShortcutOverride:
            return False
        field = watched if isinstance(watched, QLineEdit) else watched.findChild(QLineEdit)
        keys = QKeySequence.StandardKey
        is_typed_in = field is not None and (field.isUndoAvailable() or field.isRedoAvailable())
        return (event.matches(keys.Undo) or event.matches(keys.Redo)) and not is_typed_in


def leave_undo_to_the_plan(field: QWidget) -> None:
    """Ctrl+Z and Ctrl+Y act on the plan while this field has no typing to undo."""
    field.installEventFilter(_UndoFilter(field))


def literal(text: str) -> str:
    """For a button or a tab, where & would mark a shortcut."""
    return text.replace("&", "&&")


def tip(text: str) -> str:
    """For a tooltip, which Qt would otherwise read as markup if it looked like it."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def _filled[Box: QBoxLayout](box: Box, pieces: tuple[Piece, ...], spacing: int) -> Box:
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(spacing)
    for piece in pieces:
        if piece is None:
            box.addStretch(1)
        elif isinstance(piece, QLayout):
            box.addLayout(piece)
        else:
            box.addWidget(piece)
    return box


def row(*pieces: Piece, spacing: int = 8) -> QHBoxLayout:
    return _filled(QHBoxLayout(), pieces, spacing)


def column(*pieces: Piece, spacing: int = 8) -> QVBoxLayout:
    return _filled(QVBoxLayout(), pieces, spacing)


def panel(layout: QLayout, top: int = 0) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(0, top, 0, 0)
    widget.setLayout(layout)
    return widget


class Card(QFrame):
    def __init__(self, *pieces: Piece, role: str = "card") -> None:
        super().__init__()
        self.setObjectName(role)
        self.body = column(*pieces, spacing=6)
        self.body.setContentsMargins(14, 11, 14, 12)
        self.setLayout(self.body)


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    content.setAutoFillBackground(False)
    return area


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
        elif inner := item.layout():
            clear(inner)
