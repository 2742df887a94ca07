"""A scenario: a named copy of a part to experiment on, and the ways to vary it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

import numpy as np

from turnstock.common.errors import InputError
from turnstock.common.fields import Field, Kind, declare, fields_of, values_of
from turnstock.common.language import tr, trn
from turnstock.common.report import Column, Format, Table
from turnstock.model.settings import MOST_BURSTINESS, MOST_DAYS, Settings
from turnstock.model.state import Case
from turnstock.plan.closures import on_open_days
from turnstock.plan.contents import SCENARIO, Contents
from turnstock.plan.fleet.replaying import case_from_the_start
from turnstock.plan.journal import SettingsChanged
from turnstock.plan.part import Part
from turnstock.plan.sharing import BY_SHOP, in_step
from turnstock.policies.limit.appetite import appetite
from turnstock.scenarios.matching.depot import planned_afresh
from turnstock.scenarios.simulator.patterns import SMOOTH, Roughness, last_day

_OF_THE_JOBS = "project_start", "project_end", "max_jobs_per_week", "max_jobs_per_day"


@dataclass(frozen=True)
class Scenario:
    """It holds its own copy of the state, so the live plan and it never touch each other."""

    name: str
    part: str
    base: Case
    settings: Settings
    roughness: Roughness = SMOOTH
    shop_appetite: tuple[float, ...] = ()  # of its shop's other parts; it prices the shop's limit
    plans_afresh: bool = False  # since its dates or limits are not those of the plan's jobs

    @classmethod
    def of(cls, part: Part, name: str = "", *, from_today: bool = False) -> Scenario:
        base = part.case if from_today else case_from_the_start(part)
        return cls(name or part.name, part.id, base, part.settings)

    def among(self, contents: Contents) -> Scenario:
        """It then pays for its shop's limit what the plan's other parts would."""
        first = self.base.state.day
        days = (last_day(self.case) - first).days + 1
        others = [
            appetite(replace(part.case, settings=settings), first, days)
            for part, settings in self._others(contents)
        ]
        return replace(self, shop_appetite=tuple(np.sum(others, axis=0).tolist()) if others else ())

    def neighbours(self, contents: Contents) -> list[Scenario]:
        """Its shop's other parts, each from today or its first day, whichever is nearer its own."""
        start = self.base.state.day
        return [
            replace(other, settings=settings, roughness=self.roughness)
            for part, settings in self._others(contents)
            for other in [Scenario.of(part, from_today=part.day - start <= start - part.first_day)]
        ]

    def _others(self, contents: Contents) -> list[tuple[Part, Settings]]:
        """With their settings, were the shop's terms those of this scenario."""
        terms = BY_SHOP.values(self.settings)
        parts = BY_SHOP.members(contents.parts.values(), BY_SHOP.group(self.settings))
        return [(part, replace(part.settings, **terms)) for part in parts if part.id != self.part]

    @property
    def case(self) -> Case:
        return self.base.with_settings(self.settings)

    @cached_property
    def played(self) -> Case:
        """`case`, with other visits if it needs them. Choosing those is work for a job."""
        return planned_afresh(self.case) if self.replans else self.case

    @property
    def replans(self) -> bool:
        trains = self.base.state.trains
        has_choice = any(job.visits and job.is_planned for job in trains)
        return self.plans_afresh and has_choice and self.settings.has_project

    @property
    def jobs_past_end(self) -> int:
        """Those that a run would never see. A delayed one has been paid for."""
        last, trains = last_day(self.case), self.played.state.trains
        return sum(job.day > last for job in trains if job.day and not job.delayed_from)

    def must_replan_for(self, settings: Settings) -> bool:
        differences = (
            getattr(settings, one) != getattr(self.settings, one) for one in _OF_THE_JOBS
        )
        return self.plans_afresh or any(differences)

    def varied(self, changes: Mapping[str, object]) -> Scenario:
        """Changes may name settings, the mishaps of Roughness, or the levers of `Levers`."""
        mishaps = fields_of(Roughness)
        rough = {
            name: mishaps[name].parse(raw, ".") for name, raw in changes.items() if name in mishaps
        }
        rest = {name: raw for name, raw in changes.items() if name not in mishaps}
        settings = adjusted(self.settings, rest, self.base)
        afresh = self.plans_afresh or any(
            name in changes for name in (*_OF_THE_JOBS, "project_days")
        )
        roughness = replace(self.roughness, **rough)
        return replace(self, settings=settings, roughness=roughness, plans_afresh=afresh)


def train_remarks(scenario: Scenario) -> list[str]:
    """Where a scenario's project is not simply what its settings say."""
    case, end = scenario.played, scenario.settings.project_end
    said = (
        [tr("The jobs are planned afresh for these project dates and limits.")]
        if scenario.replans
        else []
    )
    if end and case.project_jobs != case.settings.project_jobs:
        said.append(tr("Turnstock goes by the list of trains: {n} jobs.", n=case.project_jobs))
    if late := scenario.jobs_past_end:
        said.append(
            trn(
                "{n} job comes after the project's end, so its cost is not counted.",
                "{n} jobs come after the project's end, so their cost is not counted.",
                late,
            )
        )
    return said


def scenarios_of(contents: Contents, part: Part) -> list[Scenario]:
    names = [name for name in contents.names(SCENARIO) if name.startswith(f"{part.id}/")]
    saved = (contents.read(SCENARIO, name, Scenario) for name in names)
    return [scenario for scenario in saved if scenario and scenario.part == part.id]


def settings_table(scenarios: Sequence[Scenario]) -> Table:
    """A column per scenario, so that whoever gets a report can see what it assumed."""
    fields = dict(fields_of(Settings))
    if any(scenario.roughness != SMOOTH for scenario in scenarios):
        fields |= fields_of(Roughness)
    values = [values_of(one.settings) | values_of(one.roughness) for one in scenarios]
    rows = [
        (tr(field.label), tr(field.unit), *(field.text(own[name]) for own in values))
        for name, field in fields.items()
    ]
    labels = tr("Setting"), tr("Unit"), *(scenario.name for scenario in scenarios)
    columns = [Column(label, Format.TEXT) for label in labels]
    return Table(tr("Settings"), columns, [row for row in rows if any(row[2:])])


@dataclass(frozen=True)
class Levers:
    """Ways to turn several settings at once."""

    project_days: int = declare("Project length", unit="days", minimum=1, maximum=MOST_DAYS)
    project_size: int = declare("Project size", unit="jobs", minimum=0, maximum=5_000)
    demand_level: float = declare("Demand level", unit="times today's", minimum=0, maximum=100)
    burstiness: float = declare(
        "Burstiness", unit="1 is steady", minimum=0, maximum=MOST_BURSTINESS
    )
    fee_level: float = declare("Fee level", unit="times today's", minimum=0, maximum=1e6)


def variables() -> dict[str, Field]:
    """What a sweep can vary, the usual ones first."""
    settings = fields_of(Settings)
    usual = {name: settings[name] for name in ("pool_size", "expedited_days", "repair_days")}
    others = {**settings, **fields_of(Roughness)}
    numeric = {name: f for name, f in others.items() if f.kind in (Kind.WHOLE, Kind.NUMBER)}
    return usual | dict(fields_of(Levers)) | numeric


def adjusted(settings: Settings, changes: Mapping[str, object], case: Case) -> Settings:
    """Settings first and then levers. A project date may be a day number, as in the macro."""
    levers = fields_of(Levers)
    plain = {name: raw for name, raw in changes.items() if name not in levers}
    for name in plain.keys() & {"project_start", "project_end"}:
        if (text := str(plain[name])).isdigit() and int(text) <= MOST_DAYS:
            plain[name] = case.first_day + timedelta(int(text) - 1)
    settings = settings.changed(plain)
    for name, raw in changes.items():
        if name in levers:
            settings = settings.changed(_LEVERS[name](settings, levers[name].parse(raw, ".")))
    return settings


def overridden(contents: Contents, part_id: str | None, changes: Mapping[str, object]) -> Contents:
    """That part, or else all of them, with these changes from the open day on."""

    def changed(part: Part) -> Part:
        settings = adjusted(part.settings, changes, part.case)
        return on_open_days(part.after(SettingsChanged.between(part.settings, settings)))

    parts = list(contents.parts.values())
    if part_id is not None or not parts:
        parts = [contents.part(part_id)]
    found = {one.id: changed(one) if changes else one for one in parts}
    if "repair_shop" in changes:  # they take that shop's terms
        found |= {one.id: one for one in in_step(contents.parts, found.values()) if one.id in found}
    return replace(contents, parts=found)


def with_rivals(contents: Contents, part_id: str | None, changes: Mapping[str, object]) -> Contents:
    """Like `overridden`, but a part under a limit brings its shop along.

    They all take the changes, so that its advice is what it would be in the advice for all.
    """
    own = overridden(contents, part_id, changes)
    if part_id is None or (settings := own.part().settings).expedite_limit is None:
        return own
    parts = list(contents.parts.values())
    if "repair_shop" not in changes:
        parts = BY_SHOP.members(parts, BY_SHOP.group(settings))
    return overridden(replace(contents, parts={part.id: part for part in parts}), None, changes)


def _scaled(settings: Settings, stream: str, factor: float) -> dict[str, object]:
    """More or less demand, as bursty as before."""
    mean, sd = getattr(settings, f"{stream}_mean"), getattr(settings, f"{stream}_sd")
    return {f"{stream}_mean": mean * factor, f"{stream}_sd": sd and sd * math.sqrt(factor)}


def _project_days(settings: Settings, days: float) -> dict[str, object]:
    start, end = settings.project_start, settings.project_end
    if start is None or end is None:
        raise InputError(tr("This part has no project."), "project_end")
    same_jobs = _scaled(settings, "project", ((end - start).days + 1) / days)
    return {"project_end": start + timedelta(days - 1), **same_jobs}


def _project_size(settings: Settings, jobs: float) -> dict[str, object]:
    factor = jobs / settings.project_jobs if settings.project_jobs else 1.0
    return {"project_jobs": jobs, **_scaled(settings, "project", factor)}


def _demand_level(settings: Settings, factor: float) -> dict[str, object]:
    jobs = {"project_jobs": round(settings.project_jobs * factor)}
    return _scaled(settings, "unplanned", factor) | _scaled(settings, "project", factor) | jobs


def with_burstiness(settings: Settings, unplanned: float, project: float) -> dict[str, object]:
    project_mean = settings.project_spread_mean
    return {
        "unplanned_sd": math.sqrt(settings.unplanned_mean * unplanned),
        "project_mean": project_mean,
        "project_sd": math.sqrt(project_mean * project),
    }


_LEVERS: dict[str, Callable[[Settings, float], dict[str, object]]] = {
    "project_days": _project_days,
    "project_size": _project_size,
    "demand_level": _demand_level,
    "burstiness": lambda settings, ratio: with_burstiness(settings, ratio, ratio),
    "fee_level": lambda settings, factor: {
        "expedite_fees": [fee * factor for fee in settings.expedite_fees]
    },
}
