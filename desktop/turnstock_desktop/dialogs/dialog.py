"""A dialog that stays open, with the reason, when its action is refused."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from turnstock.common.errors import TurnstockError
from turnstock.common.language import tr
from turnstock_desktop.widgets.basics import Button, Label, Piece, column, row

Action = tuple[str, Callable[[], object]]


class Dialog(QDialog):
    """The first action is the one that Enter takes. Without any, it can only be closed."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        pieces: list[Piece],
        *actions: Action,
        size: tuple[int, int] = (480, 0),
    ) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.refusal = Label(role="refusal")
        self.buttons = [self._button(action, not place) for place, action in enumerate(actions)]
        dismiss = self.dismiss = Button(tr("Cancel") if actions else tr("Close"), self.reject)
        layout = column(*pieces, self.refusal, row(None, *self.buttons, dismiss), spacing=10)
        layout.setContentsMargins(16, 14, 16, 14)
        self.setLayout(layout)
        (self.buttons or [dismiss])[0].setDefault(True)
        self.refusal.hide()
        room = self.screen().availableSize()
        width = min(size[0], room.width() - 40)
        height = max(size[1], layout.totalHeightForWidth(width), layout.minimumSize().height())
        self.resize(width, min(height, room.height() - 60))
        self.open()

    def _button(self, action: Action, is_first: bool) -> Button:
        text, do = action

        def attempt() -> None:
            try:
                do()
            except TurnstockError as error:
                self.refusal.say("\n".join(str(error).splitlines()[:6]))
                self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
            else:
                self.accept()

        return Button(text, attempt, primary=is_first)


def ask(parent: QWidget, title: str, question: str, *actions: Action) -> Dialog:
    return Dialog(parent, title, [Label(question)], *actions)
