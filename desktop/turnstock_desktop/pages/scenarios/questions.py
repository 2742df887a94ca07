"""The questions that can be put to a scenario, each with its controls."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.model.settings import POLICIES
from turnstock.scenarios import sweep
from turnstock.scenarios.agreement.report import agreement_report
from turnstock.scenarios.agreement.search import Targets, prepare_agreement
from turnstock.scenarios.comparison import compare_policies, compare_scenarios
from turnstock.scenarios.results import Basis
from turnstock.scenarios.review.replays import review
from turnstock.scenarios.runs import SEARCH_PATTERNS, Run
from turnstock.scenarios.scenario import Scenario, variables
from turnstock_desktop.dialogs.saving import save_as
from turnstock_desktop.pages.question import Question, Work
from turnstock_desktop.pdf import write_pdf
from turnstock_desktop.widgets.basics import (
    Button,
    Card,
    Choice,
    Label,
    OneLine,
    Piece,
    Tick,
    clear,
    column,
    panel,
    row,
)
from turnstock_desktop.widgets.forms import Form
from turnstock_desktop.widgets.sections import Fold
from turnstock_desktop.workspace import Workspace

_TICKS_A_ROW = 4


class CompareQuestion(Question):
    name, patterns, answers_unasked = "policies", 1000, False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Compare"))
        self.policies = {name: Tick(tr(label), True) for name, label in POLICIES.items()}
        ticks = QGridLayout()
        for place, tick in enumerate(self.policies.values()):
            ticks.addWidget(tick, *divmod(place, _TICKS_A_ROW))
        invitation = tr("Which policy costs least, and what does it do to service?")
        self.lay_out([row(ticks, None), row(self.start, *self.exports, None)], invitation)

    def work(self, scenario: Scenario, run: Run) -> Work:
        if not (names := [name for name, tick in self.policies.items() if tick.isChecked()]):
            raise InputError(tr("Tick at least one policy."))
        return partial(compare_policies, scenario, names, run)


class SideBySideQuestion(Question):
    name, patterns = "side by side", 1000

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Compare"))
        self._offered: list[tuple[Scenario, Tick]] = []
        self._ticks = column(spacing=4)
        controls = Card(row(self._ticks, None, self.start, *self.exports))
        invitation = tr("Tick the scenarios to set side by side. Each runs under its own policy.")
        self.lay_out([controls], invitation)

    def offer(self, scenarios: list[Scenario], ticked: list[bool]) -> None:
        if scenarios != [scenario for scenario, _ in self._offered]:
            clear(self._ticks)
            pairs = zip(scenarios, ticked, strict=True)
            self._offered = [(one, Tick(one.name, is_ticked)) for one, is_ticked in pairs]
            for _, tick in self._offered:
                self._ticks.addWidget(tick)

    def basis(self, scenario: Scenario) -> Basis:
        return Basis.of([one for one, _ in self._offered])

    def work(self, scenario: Scenario, run: Run) -> Work:
        if len(ticked := [one for one, tick in self._offered if tick.isChecked()]) < 2:
            raise InputError(tr("Tick at least two scenarios. New scenario makes another."))
        contents = self.workspace.contents
        return partial(compare_scenarios, [one.among(contents) for one in ticked], run)


class _AxisRow(QWidget):
    def __init__(self, label: str, *, optional: bool) -> None:
        super().__init__()
        self.scenario: Scenario | None = None
        names = {name: tr(field.label) for name, field in variables().items()}
        self.setting = Choice(label, {"": tr("(nothing)"), **names} if optional else names)
        self.setting.activated.connect(self.suggest)
        self.ends = [QLineEdit() for _ in range(3)]
        lead = Label(label, wraps=False)
        lead.setMinimumWidth(44)
        pieces: list[Piece] = [lead, self.setting]
        for line, word in zip(self.ends, (tr("from"), tr("to"), tr("step")), strict=True):
            line.setFixedWidth(52)
            line.setAccessibleName(f"{label} {word}")
            pieces += [Label(word, wraps=False), line]
        self._unit = OneLine()
        self._range = panel(row(*pieces[2:], self._unit, spacing=6))
        self.setting.setMinimumWidth(150)
        self.setting.currentIndexChanged.connect(self._follow_setting)
        self.setLayout(row(*pieces[:2], self._range, None))

    def _follow_setting(self) -> None:
        name = self.setting.value
        self._unit.setText(tr(variables()[name].unit) if name else "")
        self._range.setVisible(bool(name))

    def suggest(self) -> None:
        name, texts = self.setting.value, ["", "", ""]
        if name and self.scenario:
            texts = [variables()[name].text(end) for end in sweep.usual_range(self.scenario, name)]
        self._follow_setting()
        for line, text in zip(self.ends, texts, strict=True):
            line.setText(text)

    def axis(self) -> sweep.Axis:
        first, last, step = (line.text() for line in self.ends)
        return sweep.Axis.over(self.setting.value, first, last, step, formats.decimal_mark())


class SweepQuestion(Question):
    name, patterns = "sweep", SEARCH_PATTERNS

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Work it out"))
        self.axes = [_AxisRow(tr("Vary"), optional=False), _AxisRow(tr("and"), optional=True)]
        self.policy = Choice(tr("Policy"), {name: tr(label) for name, label in POLICIES.items()})
        self.controls = {"policy": self.policy}
        for number, axis in enumerate(self.axes):
            for place, control in enumerate([axis.setting, *axis.ends]):
                assert isinstance(control, Choice | QLineEdit)
                self.controls[f"axis {number}.{place}"] = control
            for line in axis.ends:
                line.returnPressed.connect(self.run)
        self._second = Button(tr("And another…"), self._add_axis, link=True)
        self._second.setToolTip(tr("Vary a second setting as well"))
        self.axes[1].setting.currentIndexChanged.connect(self._follow_second)
        self.axes[1].hide()
        first = row(self.axes[0], self._second, self.start, spacing=6)
        first.setStretch(0, 1)
        policy = panel(row(Label(tr("Policy"), wraps=False), self.policy, None))
        invitation = tr("How do cost and service move with one or two settings?")
        self.lay_out([first, self.axes[1]], invitation, more=[policy])
        self.view.details.put_beside(*self.exports)

    def _follow_second(self) -> None:
        is_used = bool(self.axes[1].setting.value) or self.axes[1].setting.hasFocus()
        self.axes[1].setHidden(not is_used)
        self._second.setHidden(is_used)

    def _add_axis(self) -> None:
        self.axes[1].show()
        self.axes[1].setting.setFocus()
        self._second.hide()

    def use(self, scenario: Scenario, stored_as: str) -> None:
        if self.scenario and scenario.settings.policy != self.scenario.settings.policy:
            self.policy.setCurrentIndex(self.policy.findData(scenario.settings.policy))
        for axis in self.axes:
            axis.scenario = scenario
        super().use(scenario, stored_as)

    def prepare(self, scenario: Scenario) -> None:
        self.policy.setCurrentIndex(self.policy.findData(scenario.settings.policy))
        for axis in self.axes:
            axis.suggest()

    def work(self, scenario: Scenario, run: Run) -> Work:
        axes = [axis.axis() for axis in self.axes if axis.setting.value]
        sweep.check_sweep(scenario, axes, 1, run.sample.patterns)
        policies = [self.policy.value]
        return partial(sweep.sweep, scenario, axes, policies, run, previews=True, confirms=True)


class AgreementQuestion(Question):
    name, patterns = "agreement", SEARCH_PATTERNS

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Find terms"))
        self.targets = Form(self, Targets)
        self.targets.entered.connect(self.run)
        defects, project, *others = self.targets.fields
        aims = self.targets.grid([defects]), self.targets.grid([project])
        prices = Fold(tr("Prices"), self.targets.grid(others, with_help=True))
        prices.summary.setText(tr("Add prices to find the cheapest mix"))
        editors = self.targets.editors.items()
        self.controls = {name: one for name, one in editors if isinstance(one, QLineEdit | Choice)}
        self.exports.append(Button(tr("Export as PDF…"), self._export_pdf))
        controls = row(*aims, None, self.start, spacing=14)
        self.lay_out([controls], tr("Which lead times and pool meet your targets?"))
        self.view.add_below(prices)
        self.view.details.put_beside(*self.exports)

    def prepare(self, scenario: Scenario) -> None:
        self.targets.show_field("service_project", scenario.settings.has_project)

    def work(self, scenario: Scenario, run: Run) -> Work:
        targets, contents = self.targets.value(), self.workspace.contents
        return lambda progress: agreement_report(
            prepare_agreement(scenario, targets, run, progress, scenario.neighbours(contents))
        )

    def _export_pdf(self) -> None:
        if report := self.view.report:
            write = partial(write_pdf, report=report)
            save_as(self, self.workspace, report.title, write, ".pdf", in_background=False)


class ReviewQuestion(Question):
    name = "review"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Work it out again"))
        invitation = tr(
            "What would each policy have cost on this part's actual demand, with this scenario's "
            "settings?"
        )
        self.lay_out([], invitation, more=[panel(row(self.start, *self.exports, None))])

    def basis(self, scenario: Scenario) -> Basis:
        return Basis.of([scenario], self.workspace.contents.part(scenario.part).day)

    def work(self, scenario: Scenario, run: Run) -> Work:
        part = self.workspace.contents.part(scenario.part)
        return partial(review, part, scenario.settings, list(POLICIES))
