"""Plays choices of visits on the same demand, until the last job's units are back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import numpy as np

from turnstock.common import formats
from turnstock.common.arrays import Floats
from turnstock.common.estimates import Estimate
from turnstock.common.progress import Progress, available_cores, map_on_cores
from turnstock.model.demand import NewJobs, demand_of, new_jobs
from turnstock.model.ledger import ledger_in_lists
from turnstock.model.rules import regular_due
from turnstock.model.settings import MOST_DAYS
from turnstock.model.state import Case
from turnstock.plan.contents import Contents
from turnstock.policies.limit.bids import priced_policy
from turnstock.policies.look_ahead.constants import Tuning
from turnstock.scenarios.matching.projects import Project
from turnstock.scenarios.runs import CONFIRMING, CONFIRMING_PATTERNS, remember_tuning, tuned
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.simulator.engine import Total
from turnstock.scenarios.simulator.outcomes import Outcome, run_policies
from turnstock.scenarios.simulator.patterns import Roughness, draw_patterns, expected_roughness
from turnstock.scenarios.simulator.weeks import Stint, prices_alone, usual_price
from turnstock.scenarios.tuning.trials import less_luck, seconds_a_morning

_FEWEST_PATTERNS, _MOST_PATTERNS = 8, 2_000
# Each has random numbers of its own, so that a choice is not reported on the luck that picked it.
SIFTING, DECIDING, REPORTING = range(40, 43)
SECONDS_TO_REPORT = 1.0  # of processor time, for each plan
_SECONDS_TO_CONFIRM = 3.0
HOLDS = 0.9  # the chance at which a date can be promised


@dataclass(frozen=True)
class Prospect:
    """An outcome that runs on past the project's `end`. Its costs are rid of tallied luck."""

    outcome: Outcome
    end: date
    until_end: Outcome | None = None  # the same patterns, stopped there as a scenario is

    @property
    def served(self) -> Outcome:
        """The outcome to read the service from."""
        return self.until_end or self.outcome

    @property
    def cost(self) -> Estimate:
        """Up to the end, as in any scenario."""
        return self._steady(self.outcome.costs - self.outcome[Total.COST_AFTER_END])

    @property
    def whole_cost(self) -> Estimate:
        return self._steady(self.outcome.costs)

    @property
    def last_days(self) -> Floats:
        """By pattern, the ordinal of the day on which the last job is done."""
        return self.outcome[Total.LAST_JOB_DAY]

    @property
    def on_time(self) -> Estimate:
        is_done = self.outcome[Total.JOBS_PAST_END] == 0
        return Estimate.of((is_done & (self.last_days <= self.end.toordinal())).astype(np.float64))

    def finished_by(self, chance: float) -> date:
        return date.fromordinal(
            max(1, int(np.quantile(self.last_days, chance, method="inverted_cdf")))
        )

    def saving_on(self, other: Prospect) -> Estimate:
        """With the days after the end."""
        savings = other.outcome.costs - self.outcome.costs
        return Estimate.of(less_luck(savings, other._bad_luck - self._bad_luck))

    @property
    def _bad_luck(self) -> Floats:
        tallied = self.outcome.bad_luck
        return np.zeros(len(self.last_days)) if tallied is None else tallied

    def _steady(self, costs: Floats) -> Estimate:
        steady = Estimate.of(less_luck(costs, self._bad_luck))
        return steady if steady.mean > 0 else Estimate.of(costs)


def shares_of(prospect: Prospect) -> dict[str, str]:
    """To go with any cost that a text names."""
    return {
        "unplanned": formats.percent(prospect.served.service_unplanned.mean),
        "project": formats.percent(prospect.served.service_project.mean),
        "chance": formats.chance(prospect.on_time.mean),
    }


def jobs_expected(case: Case) -> NewJobs:
    return new_jobs(case.rules, demand_of(case), ledger_in_lists(case.state))


def days_to_play(case: Case) -> int:
    """Until the project has ended and its last job's units are back.

    A fixed rate knows no last job. As in a scenario, its project stops at the end date.
    """
    state, rules, new = case.state, case.rules, jobs_expected(case)
    today = state.day.toordinal()
    if not demand_of(case).follows_jobs_left and today <= rules.project_end:
        return rules.project_end - today + 1
    known = [job.day for job in state.trains if job.day and job.is_planned]
    last = max(day.toordinal() for day in (state.day, *known, *state.project_returns))
    last = max(last, rules.project_end, new.last_day if new.rate else last)
    return regular_due(rules, min(last, today + MOST_DAYS)) - today + 1


@dataclass(frozen=True)
class Judge:
    """One part's policy, and what goes wrong for it."""

    tuning: Tuning
    roughness: Roughness
    shop_appetite: tuple[float, ...] = ()
    seed: int = 0

    @classmethod
    def of(cls, contents: Contents, part_id: str, like: Case, progress: Progress) -> Judge:
        """The look-ahead is tuned only if a minimum service needs it, and then on `like`."""
        part, settings = contents.parts[part_id], like.settings
        tuning = contents.tuning(part.case)
        if settings.policy == "look-ahead" and any(settings.minimums) and not tuning.tuned:
            remember_tuning(like, contents.tuning(like))
            tuning = tuned(like, progress)
        others: tuple[float, ...] = ()
        if settings.expedite_limit is not None:
            others = Scenario.of(part, from_today=True).among(contents).shop_appetite
        return cls(tuning, expected_roughness(settings), others)

    def reported(
        self,
        project: Project,
        cases: Sequence[Case],
        progress: Progress,
        *,
        seconds: float = SECONDS_TO_REPORT,
    ) -> list[Prospect]:
        """On patterns that had no part in the choice. The first case sets the days to play."""
        count = _patterns_in(seconds, [project.case], project.days)
        return self._played(cases, days_to_play(cases[0]), count, REPORTING, progress, 0)

    def confirmed(
        self, project: Project, cases: Sequence[Case], progress: Progress, traced: int = 0
    ) -> list[Prospect]:
        """On the patterns on which scenarios confirm, so that the pages agree on a plan."""
        affordable = _patterns_in(_SECONDS_TO_CONFIRM, [project.case], project.days)
        count, days = min(CONFIRMING_PATTERNS, affordable), days_to_play(cases[0])
        whole = self._played(cases, days, count, CONFIRMING, progress.within(0, 0.5), traced)
        if not 0 < (left := (project.end - project.today).days + 1) < days:
            return whole
        short = self._played(cases, left, count, CONFIRMING, progress.within(0.5, 1), 0)
        return [replace(one, until_end=cut.outcome) for one, cut in zip(whole, short, strict=True)]

    def prospects(
        self, cases: Sequence[Case], days: int, seconds: float, purpose: int, progress: Progress
    ) -> list[Prospect]:
        """The cases share that much processor time."""
        return self._played(cases, days, _patterns_in(seconds, cases, days), purpose, progress, 0)

    def _played(
        self,
        cases: Sequence[Case],
        days: int,
        count: int,
        purpose: int,
        progress: Progress,
        traced: int,
    ) -> list[Prospect]:
        step = progress if len(cases) == 1 else progress.silent()
        cores = -(-available_cores() // len(cases))

        def played(case: Case) -> Prospect:
            policy, stint = case.settings.policy, Stint(case, days)
            prices = prices_alone(stint, self.shop_appetite)
            maker = partial(priced_policy, policy, case, self.tuning, usual_price(prices, stint))
            blocks = draw_patterns(case, count, self.seed, self.roughness, purpose, days)
            tallies = _can_tally(case) and purpose != CONFIRMING  # a scenario keeps its luck
            outcomes = run_policies(
                case, {policy: maker}, blocks, count, step,
                traced=traced, cores=cores, prices=prices, tallies=tallies,
            )  # fmt: skip
            return Prospect(outcomes[policy], case.settings.project_end or case.state.day)

        return list(map_on_cores(played, cases, progress))


def _patterns_in(seconds: float, cases: Sequence[Case], days: int) -> int:
    """The time is estimated, so that all machines agree."""
    a_pattern = days * sum(seconds_a_morning(case.settings) for case in cases)
    return min(_MOST_PATTERNS, max(_FEWEST_PATTERNS, int(seconds / a_pattern)))


def _can_tally(case: Case) -> bool:
    """Past the end, the tally holds only for paced jobs. A shop's limit asks a policy twice."""
    return case.is_paced and case.settings.expedite_limit is None
