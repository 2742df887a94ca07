"""Chooses a visit for each train: matching proposes, and simulation decides."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from turnstock.common.errors import InputError
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr
from turnstock.common.progress import Progress, map_on_cores
from turnstock.plan.contents import Contents
from turnstock.plan.fleet.jobs import PlannedJob
from turnstock.plan.fleet.roster import by_number, roster_of
from turnstock.plan.part import Part
from turnstock.scenarios.matching.depot import matched, projects_in
from turnstock.scenarios.matching.limits import check_limits, within_limits
from turnstock.scenarios.matching.plain import even_spread
from turnstock.scenarios.matching.projects import Choice, DayLimit, Project
from turnstock.scenarios.matching.strain import Weights, forecast_risk, job_price
from turnstock.scenarios.scheduling.judging import (
    DECIDING,
    SECONDS_TO_REPORT,
    SIFTING,
    Judge,
    Prospect,
)

# Of processor time for simulating, as `Judge` estimates it.
_SECONDS_TO_SIFT, _SECONDS_TO_DECIDE = 0.9, 0.7
_FULL_PROJECTS = 12  # more than these share their time
_DOUBT = 2.0  # standard errors, by which a plan must be seen to beat the one that holds
_KEEPING = Weights(move_price=50)
# No one way of weighing suits every part. Each of these was the best on some of the varied parts.
_WAYS = (
    Weights(),
    Weights(crowding=0.4, delay_chance=0, last_round=0),
    Weights(safety=2.5, crowding=0.05, delay_chance=0.01, last_round=0),
    Weights(safety=0.3, crowding=0.05, delay_chance=0.01, last_round=0.1),
)


class Move(NamedTuple):
    train: str
    old: date
    new: date


@dataclass(frozen=True)
class Schedule:
    """One project's jobs. `before` is the plan without the moves that were a matter of choice."""

    part: Part
    project: Project
    choice: Choice
    prospect: Prospect
    before: Prospect | None = None

    @property
    def jobs(self) -> list[tuple[str, date]]:
        return sorted(self.choice.items(), key=lambda job: (job[1], by_number(job[0])))

    @property
    def moves(self) -> list[Move]:
        current = self.project.current
        return [
            Move(train, current[train], day)
            for train, day in self.jobs
            if current.get(train, day) != day
        ]

    @property
    def changes(self) -> list[PlannedJob]:
        return [PlannedJob(t, day) for t, day in self.jobs if self.project.current.get(t) != day]

    @property
    def saving(self) -> Estimate | None:
        return self.prospect.saving_on(self.before) if self.before else None


def has_trains_to_plan(part: Part) -> bool:
    return part.settings.has_project and any(not job.done for job in part.state.trains)


def schedule(
    contents: Contents,
    part_ids: Collection[str] | None = None,
    progress: Progress | None = None,
    *,
    confirms: bool = False,
) -> list[Schedule]:
    """For those parts, or for all with a project. The jobs of the others stay where they are.

    With `confirms`, which takes longer, the figures are those that the forecast would give.
    """
    progress, parts = progress or Progress(), _parts_to_plan(contents, part_ids)
    progress.report(0, tr("Matching trains to visits…"))
    projects, limit = projects_in(contents, [part.id for part in parts])
    check_limits(projects, limit)
    current = [project.current for project in projects]
    choices = matched(projects, current, limit, _KEEPING, progress.within(0, 0.1))
    effort, schedules = min(1.0, _FULL_PROJECTS / len(parts)), []
    for place, (part, project) in enumerate(zip(parts, projects, strict=True)):
        step = progress.within(*(0.1 + 0.9 * (place + end) / len(parts) for end in (0, 1)))
        step.report(0, tr("Trying plans for {part}…", part=part.name))
        kept, room = choices[place], limit.beside(choices[:place] + choices[place + 1 :])
        judge = Judge.of(contents, part.id, project.under(kept), step.silent())
        best = choices[place] = _Trial(project, judge, effort).best(kept, room, step.within(0, 0.6))
        has_gains = len(project.moves(best)) > len(project.moves(kept))
        cases, last = list(map(project.under, [best, kept][: 1 + has_gains])), step.within(0.6, 1)
        if confirms:
            played = judge.confirmed(project, cases, last)
        else:
            played = judge.reported(project, cases, last, seconds=effort * SECONDS_TO_REPORT)
        schedules.append(Schedule(part, project, best, *played))
    return schedules


def _parts_to_plan(contents: Contents, part_ids: Collection[str] | None) -> list[Part]:
    if not roster_of(contents).span:
        message = tr("There is no roster yet. Import a list of the trains' visits first.")
        raise InputError(message, "visits")
    if part_ids is None:
        if parts := list(filter(has_trains_to_plan, contents.parts.values())):
            return parts
        raise InputError(tr("No part has a project with trains left to plan."), "part")
    parts = [contents.part(key) for key in part_ids]
    for part in parts:
        if not has_trains_to_plan(part):
            message = tr("{part} has no project with trains left to plan.", part=part.id)
            raise InputError(message, "part")
    return parts


@dataclass(frozen=True)
class _Trial:
    project: Project
    judge: Judge
    effort: float

    def play(
        self, choices: Sequence[Choice], seconds: float, purpose: int, progress: Progress
    ) -> list[Prospect]:
        cases, days = list(map(self.project.under, choices)), self.project.days
        return self.judge.prospects(cases, days, seconds * self.effort, purpose, progress)

    def best(self, kept: Choice, room: DayLimit, progress: Progress) -> Choice:
        """A plan that exists, or else the even spread, holds until another is seen to beat it."""
        project, quiet = self.project, progress.silent()
        if all(len(days) == 1 for days in project.options.values()):
            return kept
        (even,) = within_limits([project], [even_spread(project)], room, quiet)
        is_planned = any(len(project.options.get(train, ())) > 1 for train in project.current)
        holder, ways = kept if is_planned else even, list(_WAYS)
        if is_planned:
            ways.append(replace(_WAYS[0], move_price=5 * _WAYS[0].move_price))

        def propose(weights: Weights) -> Choice:
            return matched([project], [holder], room, weights, quiet)[0]

        rivals: list[Choice] = []
        for choice in (*map_on_cores(propose, ways, progress.within(0, 0.1)), even):
            if choice not in (holder, *rivals) and self._leaves_firm_days_alone(choice, kept):
                rivals.append(choice)
        if not rivals:
            return holder
        rival = rivals[0]
        if len(rivals) > 1:
            sifted = self.play(rivals, _SECONDS_TO_SIFT, SIFTING, progress.within(0.1, 0.55))
            pairs = zip(rivals, sifted, strict=True)
            rival, _ = min(pairs, key=lambda one: one[1].whole_cost.mean + self._fuss(one[0]))
        old, new = self.play(
            [holder, rival], _SECONDS_TO_DECIDE, DECIDING, progress.within(0.55, 1)
        )
        saving, fuss = new.saving_on(old), self._fuss(rival) - self._fuss(holder)
        return rival if saving.mean - _DOUBT * saving.standard_error > fuss else holder

    def _fuss(self, choice: Choice) -> float:
        """What the simulation leaves out: the trouble of moves, and forecasts that come late."""
        project = self.project
        risks = (forecast_risk(project, project.jobs[train], day) for train, day in choice.items())
        moves = len(project.moves(choice)) * Weights.move_price * job_price(project)
        return moves + sum(cost for _, cost in risks)

    def _leaves_firm_days_alone(self, choice: Choice, kept: Choice) -> bool:
        return not any(
            self.project.into_firm_days(train, day) and day != kept[train]
            for train, day in choice.items()
        )
