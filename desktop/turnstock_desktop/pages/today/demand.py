"""One grid in which to type or paste the day's demand for all parts."""

from collections.abc import Sequence
from contextlib import suppress

from PySide6.QtWidgets import QWidget

from turnstock.common.errors import InputError
from turnstock.common.fields import build
from turnstock.common.formats import listing
from turnstock.common.language import tr
from turnstock.common.states import State
from turnstock.plan.part import Part
from turnstock.plan.routine.days import Noon, closing
from turnstock.plan.views.briefing import Briefing
from turnstock.plan.views.whole_day import WholeDay
from turnstock.plan.views.wording import assignment, carried_line
from turnstock_desktop.widgets.basics import Card, Label, Tick, column, panel, row, scrolling
from turnstock_desktop.widgets.grid import RecordGrid, filled_cells
from turnstock_desktop.widgets.sections import Banner
from turnstock_desktop.workspace import Workspace

_MOST_OUTCOMES = 200
_MOST_SHOPS_NAMED = 3
_ROOM_FOR_ALL = 1100
_OVERRULING = "unplanned_served", "project_served", "trains"


class DemandView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._parts: Sequence[Part] = ()
        self._briefings: dict[str, Briefing] = {}
        self._noons: list[Noon] = []
        names = ["unplanned", "project", *_OVERRULING]
        self.grid = RecordGrid(tr("The day's demand"), Noon, names, [tr("Part"), tr("Description")])
        self.grid.edited.connect(self._keep_typed)
        self.grid.edited.connect(self._preview)
        self.grid.refused.connect(workspace.notices.error)
        self.overrule = Tick(tr("Change who gets a part"))
        self.overrule.setToolTip(tr("Where you leave those columns empty, the advice holds."))
        self.overrule.toggled.connect(self._show_overruling)
        self.outcomes = Label()
        self._unaccepted = Banner(State.RISK)
        hint = tr("Type the new jobs, or paste them from Excel with their part numbers.")
        self._side = Card(
            Label(tr("Who gets a part"), "step"), scrolling(panel(column(self.outcomes, None)))
        )
        below = row(Label(hint, "small"), self.overrule)
        below.setStretch(0, 1)
        body = row(column(self.grid, below, spacing=4), self._side, spacing=10)
        body.setStretch(0, 2)
        body.setStretch(1, 1)
        self.setLayout(column(self._unaccepted, body))

    def load(self, day: WholeDay, unsent: Sequence[str]) -> None:
        """The grid is left alone while it holds the same, since a cell may be half typed."""
        self._briefings = {briefing.part.id: briefing for briefing in day.briefings}
        depot = self._workspace.contents.parts
        parts = [self._briefings[key].part for key in depot if key in self._briefings]
        noons = [self._workspace.typed.noon(part) for part in parts]
        same_days = [(p.id, p.day) for p in parts] == [(p.id, p.day) for p in self._parts]
        self._parts = parts
        if not same_days or noons != self._noons:
            self._noons = noons
            labels = [(part.id, part.settings.description) for part in parts]
            self.grid.load(list(map(filled_cells, noons)), labels)
        is_forgotten = any(briefing.has_unaccepted_requests for briefing in day.briefings)
        reminder = tr("The request to {shops} has not been sent yet.", shops=listing(unsent))
        if len(unsent) > _MOST_SHOPS_NAMED:
            reminder = tr("The requests to {n} shops have not been sent yet.", n=len(unsent))
        if is_forgotten:
            reminder = tr("Nothing is expedited until you accept the advice.")
        self._unaccepted.say(reminder if is_forgotten or unsent else "")
        self._preview()

    def noons(self) -> dict[Part, Noon]:
        return dict(zip(self._parts, self.grid.finished_records(), strict=True))

    def _keep_typed(self) -> None:
        changed = {}
        for place, (part, cells) in enumerate(zip(self._parts, self.grid.rows, strict=True)):
            with suppress(InputError):
                if (noon := build(Noon, cells)) != self._noons[place]:
                    changed[part] = self._noons[place] = noon
        self._workspace.typed.keep(changed)

    def _show_overruling(self) -> None:
        """What has been filled in is never hidden."""
        is_used = any(row.get(name) is not None for row in self.grid.rows for name in _OVERRULING)
        self.overrule.setChecked(self.overrule.isChecked() or is_used)
        self.overrule.setEnabled(not is_used)
        self.grid.show_fields(_OVERRULING, self.overrule.isChecked())
        self._side.setVisible(self.width() >= _ROOM_FOR_ALL or not self.overrule.isChecked())

    def _preview(self) -> None:
        self._show_overruling()
        try:
            noons = zip(self._parts, self.grid.records(), strict=True)
        except InputError as error:
            self.outcomes.setText(str(error))
            return
        busy = [(part, noon) for part, noon in noons if noon != Noon() or any(part.jobs_carried)]
        lines = [
            "\n".join(filter(None, [part.name, carried_line(part), self._outcome(part, noon)]))
            for part, noon in busy[:_MOST_OUTCOMES]
        ]
        self.outcomes.setText("\n\n".join(lines) or tr("No demand today."))

    def _outcome(self, part: Part, noon: Noon) -> str:
        try:
            return assignment(part, closing(part, noon, self._briefings[part.id].noon_decision))
        except InputError as error:
            return str(error)
