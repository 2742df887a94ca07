"""Advised changes as rows, each with the button that applies it."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from turnstock.common.language import tr
from turnstock.common.states import State
from turnstock.scenarios.pools.changes import Change
from turnstock_desktop.widgets.badge import Badge
from turnstock_desktop.widgets.basics import Button, Card, Label, column, row
from turnstock_desktop.widgets.sections import ActionRow, rule

_FIRST_ROWS, _MORE_ROWS = 3, 25
_INDENT = 40  # of an action row's words
_Apply = Callable[[Sequence[Change]], object]


class _Row(QWidget):
    """Its remarks get the whole width, under the action."""

    def __init__(self, icon: str, apply: Callable[[], object]) -> None:
        super().__init__()
        self.button, self._badge = Button(tr("Put in plan"), apply), Badge()
        self._action, self._remarks = ActionRow(icon, self.button, self._badge), Label(role="small")
        self._remarks.setContentsMargins(_INDENT, 0, 0, 4)
        self.setLayout(column(rule(), self._action, self._remarks, spacing=2))

    def show_change(self, change: Change, is_final: bool) -> None:
        state = State.RISK if change.is_flagged else State.ACTION
        self._action.load(change.title, change.detail, change.price, change.saving, state)
        self._remarks.say(change.remarks)
        self._badge.load(change.status)
        self.button.setText(tr("Do it anyway…") if change.is_flagged else tr("Put in plan"))
        self.button.setVisible(change.status is None)
        self.button.setEnabled(is_final)
        self.button.setAccessibleName(change.title)


class ChangeList(Card):
    """The rows stay when the changes are loaded again, since one of them may have the focus."""

    def __init__(
        self, title: str, about: str, icon: str, verb_for_all: str, apply: _Apply, apply_all: _Apply
    ) -> None:
        self._icon, self._apply = icon, apply
        self.changes: Sequence[Change] = ()
        self._is_final, self._room = False, _FIRST_ROWS
        self._rows: list[_Row] = []
        self._list = column(spacing=2)
        self._none = Label(tr("Nothing to buy."), "muted")
        self._more = Button("", self._show_more, link=True)
        self._all = Button(verb_for_all, lambda: apply_all(self.changes), link=True)
        top = row(Label(title, "step", wraps=False), None, self._more, self._all, spacing=2)
        super().__init__(top, Label(about, "small"), self._none, self._list, None)
        self.body.setSpacing(2)
        self.body.setContentsMargins(14, 7, 14, 5)

    def load(self, changes: Sequence[Change], is_final: bool) -> None:
        self.changes, self._is_final = changes, is_final
        shown = min(len(changes), self._room)
        for place in range(len(self._rows), shown):
            one = _Row(self._icon, partial(self._choose, place))
            self._list.addWidget(one)
            self.setTabOrder(self._rows[-1].button if place else self._all, one.button)
            self._rows.append(one)
        for place, one in enumerate(self._rows):
            one.setVisible(place < shown)
            if place < shown:
                one.show_change(changes[place], is_final)
        self._none.setVisible(not changes)
        still_open = sum(change.status is None for change in changes)
        self._all.setVisible(still_open > 1 and bool(self._all.text()))
        self._all.setEnabled(is_final)
        self._more.setText(tr("{n} more", n=len(changes) - shown))
        self._more.setVisible(shown < len(changes))

    def _choose(self, place: int) -> None:
        self.setFocus()  # or the next row's button would take it, and a second Enter buy that too
        self._apply([self.changes[place]])

    def _show_more(self) -> None:
        self._room += _MORE_ROWS
        self.load(self.changes, self._is_final)
