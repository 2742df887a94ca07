"""Demand patterns and the mishaps that go with them, drawn at random or given."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from turnstock.common.arrays import Floats, Ints
from turnstock.common.errors import InputError
from turnstock.common.fields import declare
from turnstock.common.language import tr
from turnstock.model.demand import (
    POISSON_TOLERANCE,
    binomial_trials,
    daily_chances,
    demand_of,
    new_jobs,
)
from turnstock.model.ledger import ledger_in_lists
from turnstock.model.settings import MOST_DAYS, Settings
from turnstock.model.state import Case
from turnstock.scenarios.simulator.news import News
from turnstock.scenarios.simulator.roster_mishaps import RosterMishaps

BLOCK = 250  # patterns drawn at once, which bounds the memory whatever their number
MOST_PATTERNS = 200_000
DAYS_WITHOUT_PROJECT = 365
_UNPLANNED, _PROJECT, _LATENESS, _VISITS, _SCRAP, _SLIPS = range(6)


@dataclass(frozen=True, kw_only=True)
class Roughness:
    """What goes wrong in a scenario without the policy expecting it. All off by default."""

    late_share: float = declare(
        "Share of repairs that run late", default=0.0, minimum=0, maximum=1, is_share=True,
        help="Such as 20%. Nobody knows until the order fails to arrive.",
    )  # fmt: skip
    late_days: float = declare(
        "Average delay of a late repair", default=3.0, unit="days", minimum=1, maximum=100
    )
    visit_sd: float = declare(
        "Spread of the days between visits", default=0.0, unit="days", minimum=0, maximum=200,
        help="13.2 days was observed, around an average of 78.5.",
    )  # fmt: skip
    scrap_share: float = declare(
        "Share of units scrapped",
        default=0.0,
        minimum=0,
        maximum=1,
        is_share=True,
        help="3.5% was observed.",
    )
    replacement_days: int = declare(
        "Lead time of a replacement", default=90, unit="days", minimum=1, maximum=730,
        help="A scrapped unit is bought again. That order cannot be expedited.",
    )  # fmt: skip
    slip_share: float = declare(
        "Share of visits that move", default=0.0, minimum=0, maximum=1, is_share=True,
        help="Earlier or later, on two days' notice. A planned job moves with its visit.",
    )  # fmt: skip
    slip_days: int = declare(
        "A visit moves by at most", default=3, unit="days", minimum=1, maximum=60
    )
    roster_days: int | None = declare(
        "The roster is known for", default=None, unit="days ahead", minimum=7, maximum=MOST_DAYS,
        help="The jobs are then planned again each week. Empty: all of it is known.",
    )  # fmt: skip


SMOOTH = Roughness()


def expected_roughness(settings: Settings) -> Roughness:
    """The late repairs that the settings tell the policy to expect."""
    if not settings.expected_delay:
        return SMOOTH
    share = settings.expected_late_share
    return Roughness(late_share=share, late_days=settings.expected_delay / share)


class Patterns(NamedTuple):
    """Arrays by [pattern, day]. A mishap that is switched off has an array without days."""

    unplanned: Ints
    project: Ints
    days_late: Ints  # of the order sent on that day
    visit_days: Ints  # until the trains delayed on that day return
    scrap_draws: Floats  # uniform; decides how much of that day's order is scrapped
    scrap_share: float
    replacement_days: int
    news: News

    @classmethod
    def given(cls, unplanned: Ints, project: Ints) -> Patterns:
        off = np.zeros((len(unplanned), 0), dtype=np.int64)
        demand, news = (_whole(unplanned), _whole(project)), News.none(len(unplanned))
        return cls(*demand, off, off, off.astype(np.float64), 0.0, 0, news)

    @property
    def size(self) -> int:
        return len(self.unplanned)

    def rows(self, start: int, stop: int) -> Patterns:
        return Patterns(
            self.unplanned[start:stop],
            self.project[start:stop],
            self.days_late[start:stop],
            self.visit_days[start:stop],
            self.scrap_draws[start:stop],
            self.scrap_share,
            self.replacement_days,
            self.news._replace(items=self.news.items[start:stop]),
        )


def last_day(case: Case) -> date:
    """The project's end; without a project still to run, a year on."""
    end = case.settings.project_end
    if end is None or end < case.state.day:
        return case.state.day + timedelta(DAYS_WITHOUT_PROJECT - 1)
    return end


def days_of(case: Case) -> int:
    days = (last_day(case) - case.state.day).days + 1
    if days > MOST_DAYS:
        message = tr("A scenario can last at most {most} days.", most=MOST_DAYS)
        raise InputError(message, "project_end")
    return days


def draw_patterns(
    case: Case,
    count: int,
    seed: int,
    roughness: Roughness = SMOOTH,
    purpose: int = 0,
    days: int | None = None,
) -> Iterator[Patterns]:
    """`count` patterns, in blocks. Another `purpose` gives random numbers that no seed reaches.

    Pattern k is the same whatever `count` is, and cases that differ in their settings share
    their random numbers, so differences between them are sharp. They run to the project's end,
    unless `days` says otherwise.
    """
    mishaps = _roster_mishaps(case, roughness)
    believed = mishaps.first_morning if mishaps else case
    for block, start in enumerate(range(0, count, BLOCK)):
        streams, size = _streams(seed, purpose, block), min(BLOCK, count - start)
        patterns = _draw_block(believed, roughness, streams, size, days or days_of(case))
        yield patterns._replace(news=mishaps.news(streams[_SLIPS], size)) if mishaps else patterns


def with_the_roster(
    case: Case, given: Iterable[Patterns], seed: int, roughness: Roughness
) -> Iterator[Patterns]:
    """Where jobs are planned, given patterns bring only the defects."""
    mishaps = _roster_mishaps(case, roughness)
    trains = (mishaps.first_morning if mishaps else case).state.trains
    for block, patterns in enumerate(given):
        if any(job.is_planned for job in trains):
            patterns = patterns._replace(project=np.zeros_like(patterns.project))
        slips = _streams(seed, 0, block)[_SLIPS]
        yield patterns._replace(news=mishaps.news(slips, patterns.size)) if mishaps else patterns


def _streams(seed: int, purpose: int, block: int) -> list[np.random.Generator]:
    return [np.random.default_rng([purpose, block, stream, seed]) for stream in range(_SLIPS + 1)]


def _roster_mishaps(case: Case, roughness: Roughness) -> RosterMishaps | None:
    if not (roughness.roster_days or (roughness.slip_share and case.state.trains)):
        return None
    return RosterMishaps(case, roughness.slip_share, roughness.slip_days, roughness.roster_days)


def _draw_block(
    case: Case, roughness: Roughness, streams: list[np.random.Generator], count: int, days: int
) -> Patterns:
    settings, demand = case.settings, demand_of(case)

    def uniform(stream: int) -> Floats:
        return np.ascontiguousarray(streams[stream].random((days, BLOCK)).T[:count])

    unplanned = _counts(demand.unplanned_mean, demand.unplanned_burstiness, uniform(_UNPLANNED))
    project = np.zeros_like(unplanned)
    if settings.project_start and settings.project_end:
        state, today = case.state, case.state.day.toordinal()
        new = new_jobs(case.rules, demand, ledger_in_lists(state))
        first = max(0, new.first_day - today)
        jobs = max(0, demand.project_jobs - state.jobs_done - state.jobs_known)
        if demand.follows_jobs_left:
            if demand.pace:
                drawn = _paced_jobs(
                    demand.pace, jobs, today + first, days - first, streams[_PROJECT]
                )
            else:
                days_left = (settings.project_end - state.day).days + 1 - first
                span = days_left if days_left > 0 else new.last_day - new.first_day + 1
                drawn = _spread_jobs(case, jobs, span, streams[_PROJECT])
            drawn = drawn[:count, : max(0, days - first)]
            project[:, first : first + drawn.shape[1]] = drawn
        else:
            draws = uniform(_PROJECT)[:, first:]
            project[:, first:] = _counts(demand.project_mean, demand.project_burstiness, draws)
            _stop_when_done(project, max(0, (settings.project_end - state.day).days + 1), jobs)

    patterns = Patterns.given(unplanned, project)
    if roughness.late_share:
        is_late = uniform(_LATENESS) < roughness.late_share
        delays = streams[_LATENESS].geometric(1 / roughness.late_days, (days, BLOCK)).T[:count]
        patterns = patterns._replace(days_late=_whole(is_late * delays))
    if roughness.visit_sd:
        # Rounding up keeps the observed half day: 78 in the settings gives a mean of 78.5.
        gaps = streams[_VISITS].normal(settings.visit_days, roughness.visit_sd, (days, BLOCK))
        patterns = patterns._replace(visit_days=_whole(np.ceil(gaps.T[:count]).clip(min=1)))
    if roughness.scrap_share:
        patterns = patterns._replace(
            scrap_draws=uniform(_SCRAP),
            scrap_share=float(roughness.scrap_share),
            replacement_days=roughness.replacement_days,
        )
    return patterns


def _whole(values: Ints | Floats) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int64)


def _counts(mean: float, burstiness: float, uniform: Floats) -> Ints:
    thresholds = np.cumsum(daily_chances(mean, burstiness))[:-1]
    return _whole(np.searchsorted(thresholds, uniform, side="right"))


def _spread_jobs(case: Case, jobs: int, days: int, random: np.random.Generator) -> Ints:
    """Exactly `jobs` over `days`: the daily distribution, conditioned on its total."""
    mean, burstiness = case.settings.project_spread_mean, case.settings.project_burstiness
    if burstiness < 1 - POISSON_TOLERANCE:
        trials = max(binomial_trials(mean, burstiness), -(-jobs // days))
        return random.multivariate_hypergeometric([trials] * days, jobs, size=BLOCK)
    shares = np.full((BLOCK, days), 1 / days)
    if burstiness > 1 + POISSON_TOLERANCE:
        shares = random.dirichlet(np.full(days, mean / (burstiness - 1)), size=BLOCK)
    return random.multinomial(jobs, shares)


def _paced_jobs(
    pace: float, jobs: int, first_day: int, days: int, random: np.random.Generator
) -> Ints:
    """Each week from Monday to Sunday gets its target, on any of its days, until none is left."""
    drawn = np.zeros((BLOCK, max(0, days) + 7), np.int64)
    start = placed = 0
    while start < days and placed < jobs:
        stop = start + 7 - date.fromordinal(first_day + start).weekday()
        due = min(jobs, round(pace * stop)) - placed
        drawn[:, start:stop] = random.multinomial(
            due, np.full(stop - start, 1 / (stop - start)), BLOCK
        )
        start, placed = stop, placed + due
    return drawn


def _stop_when_done(project: Ints, days_to_end: int, jobs: int) -> None:
    """Past the project's end, a fixed rate brings only what is left of its jobs."""
    left = (jobs - project[:, :days_to_end].sum(axis=1, keepdims=True)).clip(min=0)
    later = project[:, days_to_end:]
    later[:] = np.diff(np.minimum(later.cumsum(axis=1), left), prepend=0)
