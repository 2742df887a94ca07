"""What pages are put together from: a heading, an action row, a banner, a fold, an empty state."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from turnstock.common.states import State
from turnstock_desktop.widgets.badge import Badge
from turnstock_desktop.widgets.basics import Button, Label, OneLine, Piece, column, panel, row
from turnstock_desktop.widgets.icons import Icon, icon

_TOP = Qt.AlignmentFlag.AlignTop


class Header(QWidget):
    """A page's title and state, with its controls on the right and its answer underneath."""

    def __init__(self, title: str, *controls: Piece) -> None:
        super().__init__()
        self.title = OneLine(title, "title")
        self.badge = Badge()
        self.answer = Label(role="answer")
        top = row(self.title, self.badge, None, *controls)
        self.setLayout(column(top, self.answer, spacing=2))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.answer.hide()


class ActionRow(QWidget):
    """One thing to do: its icon, what and why, its price, and the controls that do it."""

    def __init__(self, icon: str = "", *controls: QWidget, lead: QWidget | None = None) -> None:
        """`lead`, such as a tick, takes the icon's place."""
        super().__init__()
        self._icon = Icon(icon, State.ACTION, 30, chip=True)
        self.title, self.detail = Label(role="heading"), Label(role="muted")
        self.figure, self.gain = Label(role="heading", wraps=False), Label("", "good", wraps=False)
        lines = row(self.title, self.figure), row(self.detail, self.gain)
        for line, label in zip(lines, (self.figure, self.gain), strict=True):
            label.setAlignment(Qt.AlignmentFlag.AlignRight | _TOP)
            line.setStretch(0, 1)
        words = column(None, *lines, None, spacing=1)
        if lead:
            lead.setFixedWidth(self._icon.width())
            lead.setObjectName("lead")
        layout = row(lead or self._icon, words, *controls, spacing=10)
        layout.setContentsMargins(0, 3, 0, 3)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def load(
        self,
        title: str,
        detail: str = "",
        figure: str = "",
        gain: str = "",
        state: State = State.ACTION,
        icon: str = "",
    ) -> ActionRow:
        """It takes an `Action`. The gain stands out only where it is a reason to act."""
        self._icon.load(state, icon or None)
        self.gain.set_role("good" if state in (State.ACTION, State.GOOD) else "muted")
        self.setAccessibleName(title)
        labels = self.title, self.detail, self.figure, self.gain
        for label, text in zip(labels, (title, detail, figure, gain), strict=True):
            label.say(text)
        return self


class Banner(QFrame):
    """A message in its state's colour, with the buttons that answer it. Hidden while empty."""

    def __init__(self, state: State, *buttons: QWidget) -> None:
        super().__init__()
        self.setObjectName(state.value)
        self.message = Label()
        layout = row(Icon(state=state), self.message, *buttons)
        layout.setContentsMargins(10, 5, 6, 5)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setMinimumHeight(32)
        self.hide()

    def say(self, text: str) -> None:
        self.message.setText(text)
        if not text or self.parentWidget() is not None:
            self.setVisible(bool(text))


class Fold(QWidget):
    """Detail that is one click away. Content given as a function is made when first opened."""

    toggled = Signal(bool)

    def __init__(
        self, title: str, content: QWidget | Callable[[], QWidget], *, is_open: bool = False
    ) -> None:
        super().__init__()
        self._content = content
        self.button = Button(title, lambda: self.set_open(not self.is_open))
        self.button.setObjectName("fold")
        self.summary = OneLine()
        self._body = panel(column())
        self._top = row(self.button, self.summary, None, spacing=4)
        self.setLayout(column(self._top, self._body, spacing=4))
        self.set_open(is_open)

    def put_beside(self, *buttons: QWidget) -> None:
        """At the end of its title's line."""
        for button in buttons:
            self._top.addWidget(button)

    def set_open(self, is_open: bool) -> None:
        self.is_open, inside = is_open, self._body.layout()
        if inside is not None and not inside.count():
            if isinstance(self._content, QWidget):
                inside.addWidget(self._content)
            elif is_open:
                inside.addWidget(self._content())
        self.button.setIcon(icon("chevron-down" if is_open else "chevron-right"))
        self._body.setVisible(is_open)
        self.summary.setMaximumWidth(0 if is_open else 10_000)
        self.toggled.emit(is_open)


class EmptyState(QWidget):
    """In place of a blank: why there is nothing here, and the way to get something."""

    def __init__(
        self, icon: str, title: str, about: str = "", *buttons: QWidget, state: State = State.QUIET
    ) -> None:
        super().__init__()
        self.icon = Icon(icon, state, 52, chip=True)
        self.title, self.about = Label(title, "headline"), Label(about, "muted")
        for label in (self.title, self.about):
            label.setAlignment(Qt.AlignmentFlag.AlignHCenter | _TOP)
        middle = column(
            None,
            row(None, self.icon, None),
            self.title,
            self.about,
            row(None, *buttons, None),
            None,
        )
        layout = row(None, middle, None)
        layout.setStretch(1, 4)
        layout.setContentsMargins(0, 12, 0, 12)
        self.setLayout(layout)


def rule() -> QFrame:
    """A thin line between rows."""
    line = QFrame()
    line.setObjectName("rule")
    line.setFixedHeight(1)
    return line


def ruled(*rows: QWidget) -> list[QWidget]:
    return [piece for one in rows for piece in (rule(), one)][1:]
