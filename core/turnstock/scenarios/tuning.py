"""Tune the look-ahead policy for one part, by simulation on random numbers of its own."""

import math
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cache

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.estimates import Estimate
from turnstock.common.progress import Progress
from turnstock.model.settings import Settings
from turnstock.policies.look_ahead.prices import planned_rate, shortage_cost_of
from turnstock.policies.look_ahead.tuning import Tuning, default_tuning
from turnstock.scenarios.trials import Trials

_SEARCH_PURPOSE, _SERVICE_PURPOSE = 101, 102
_PROCESSOR_SECONDS = 3.8

_STEPS = (1.0, 0.5)
_BATCHES_A_SEARCH = 50
_FEWEST_IN_BATCH, _MOST_IN_BATCH = 4, 100
_BATCHES_A_CONTEST = 4
_BATCHES_TO_CONFIRM = 3
_FURTHEST = 4.0
_SHORTEST_SEARCH_DAYS = 365

_MARGIN = 2.0  # standard errors
_ROUGH_TRIALS, _FINE_TRIALS, _LAST_RESORT_TRIALS = 5, 3, 2
_HIGHEST_WEIGHT = 8.0  # the logarithm of the factor on a stream's cost
_NEGLIGIBLE_SHORTFALL = 1e-6

# Departures from the defaults, in steps: prices, discount, rescue price and chance, and reuse.
_Shifts = tuple[float, ...]
_NO_SHIFTS: _Shifts = (0.0,) * 5


def tune(settings: Settings, progress: Progress | None = None, cores: int | None = None) -> Tuning:
    """The constants with the lowest cost that meet the minimum service, if any do.

    A part that is too large to simulate in the time keeps its defaults, without service figures.
    """
    progress = progress or Progress()
    minimum = np.array(
        [settings.minimum_service_unplanned or 0.0, settings.minimum_service_project or 0.0]
    )
    share = 0.25 if minimum.any() else 0.88
    search = Trials(
        _shortened(settings), share * _PROCESSOR_SECONDS, _SEARCH_PURPOSE,
        progress.within(0, share), cores,
    )  # fmt: skip
    shifts = _search(settings, search)
    trials = Trials(
        settings, (1 - share) * _PROCESSOR_SECONDS, _SERVICE_PURPOSE,
        progress.within(share, 1), cores,
    )  # fmt: skip
    if minimum.any():
        tuning = _meet_minimum(settings, shifts, 1 - minimum, trials)
    elif count := trials.budget or min(search.budget, 1):
        tuning = _attempt(settings, shifts, np.zeros(2), trials, min(count, 1000)).tuning
    else:
        tuning = default_tuning(settings)
    progress.report(1)
    return replace(tuning, tuned=True)


def _shortened(settings: Settings) -> Settings:
    """The part with a long project cut short, at the same pace, so that more patterns fit."""
    if settings.project_start is None or settings.project_end is None:
        return settings
    days = max(_SHORTEST_SEARCH_DAYS, 3 * settings.visit_days, 6 * settings.repair_days)
    if (settings.project_end - settings.project_start).days < days:
        return settings
    end = settings.project_start + timedelta(days - 1)
    return replace(settings, project_end=end, project_jobs=round(planned_rate(settings) * days))


def _shifted(tuning: Tuning, shifts: _Shifts, settings: Settings) -> Tuning:
    prices, discount, rescue_price, rescue_chance, reuse = shifts
    days = settings.repair_days - settings.expedited_days
    price_factor, rescue_factor = 1.5**prices, 1.7**rescue_price
    return replace(
        tuning,
        quiet_price=tuning.quiet_price * price_factor,
        busy_price=tuning.busy_price * price_factor,
        deadline_price=tuning.deadline_price * price_factor,
        discount=min(1.0, tuning.discount * math.exp(-discount / math.sqrt(days) / 3)),
        rescue_fee=tuning.rescue_fee * rescue_factor,
        rescue_markup=tuning.rescue_markup * rescue_factor,
        rescue_chance=min(1.0, tuning.rescue_chance * 1.6**rescue_chance),
        reuse_weight=tuning.reuse_weight * 1.6**reuse,
    )


def _search(settings: Settings, trials: Trials) -> _Shifts:
    """Shift one constant at a time, for as long as that is clearly cheaper."""
    batch = min(max(trials.budget // _BATCHES_A_SEARCH, _FEWEST_IN_BATCH), _MOST_IN_BATCH)
    default = default_tuning(settings)
    last_start = trials.budget - 2 * batch * (1 + _BATCHES_TO_CONFIRM)

    @cache
    def costs(tuning: Tuning, number: int) -> Floats:
        return trials.run(tuning, number * batch, (number + 1) * batch).costs_less_luck

    def beats(challenger: _Shifts, holder: _Shifts) -> bool:
        """More batches go only to a challenger that looks better but is not yet sure to be."""
        new, old = _shifted(default, challenger, settings), _shifted(default, holder, settings)
        differences = np.zeros(0)
        for number in range(_BATCHES_A_CONTEST):
            if new == old or trials.played > last_start:
                return False
            differences = np.append(differences, costs(new, number) - costs(old, number))
            change = Estimate.of(differences)
            if change.mean >= 0:
                return False
            # Few patterns show their spread badly, so they must be more convincing.
            if change.mean < -(3 - number / 2 + 8 / len(differences)) * change.standard_error:
                return True
        return False

    best = _NO_SHIFTS
    for step in _STEPS:
        moved = True
        while moved:
            start = best
            for constant in range(len(best)):
                for direction in (step, -step):
                    origin = best
                    while abs(shift := best[constant] + direction) <= _FURTHEST and beats(
                        challenger := (*best[:constant], shift, *best[constant + 1 :]), best
                    ):
                        best = challenger
                    if best != origin:
                        break
            moved = best != start
    if best == _NO_SHIFTS:
        return best
    # Among so many contests some are won by chance, so the winner must also pass new patterns.
    winner = _shifted(default, best, settings)
    numbers = range(_BATCHES_A_CONTEST, _BATCHES_A_CONTEST + _BATCHES_TO_CONFIRM)
    change = Estimate.of(np.concatenate([costs(winner, n) - costs(default, n) for n in numbers]))
    return best if change.mean < -change.standard_error / 2 else _NO_SHIFTS


@dataclass(frozen=True)
class _Attempt:
    tuning: Tuning
    cost: float
    shortfall: Floats  # by stream: the share of jobs without a part
    spread: Floats  # of that share, for one pattern


def _attempt(
    settings: Settings, shifts: _Shifts, weights: Floats, trials: Trials, count: int
) -> _Attempt:
    """Simulate with each stream's cost raised by the factor exp(weight)."""
    floor = max(1.0, min(settings.expedite_fees))  # a cost of zero must be able to rise too
    own_costs = np.maximum([shortage_cost_of(settings), settings.project_delay_cost], floor)
    surcharges = (own_costs * np.expm1(weights)).tolist()
    tuning = _shifted(default_tuning(settings, *surcharges), shifts, settings)
    trial = trials.run(tuning, 0, count)
    jobs = np.maximum(trial.jobs.mean(axis=1), 1 / count)
    shortfall = np.minimum(trial.unserved.mean(axis=1) / jobs, 1.0)
    spread = (trial.unserved - shortfall[:, None] * trial.jobs).std(axis=1) / jobs
    unplanned, project = (1 - shortfall).tolist()
    tuning = replace(tuning, service_unplanned=unplanned, service_project=project)
    return _Attempt(tuning, float(trial.costs.mean()), shortfall, spread)


def _meet_minimum(settings: Settings, shifts: _Shifts, allowed: Floats, trials: Trials) -> Tuning:
    """Raise each stream's cost until its shortfall, plus a margin, is just within `allowed`."""
    fine = max(int(trials.budget / (_FINE_TRIALS + 1 + _ROUGH_TRIALS / 4)), _FEWEST_IN_BATCH)
    rough = max(fine // 4, 2)
    binding, allowed = allowed < 1, allowed + _NEGLIGIBLE_SHORTFALL

    def excess(attempt: _Attempt) -> Floats:
        """By stream, on a logarithmic scale; zero or less is good enough."""
        high = attempt.shortfall + _MARGIN * attempt.spread / math.sqrt(fine)
        return np.where(binding, np.log(np.maximum(high, 1e-12) / allowed), -1.0)

    weights, pace, last_error = np.zeros(2), np.full(2, 1.3), np.zeros(2)
    attempts: list[_Attempt] = []
    enough: list[_Attempt] = []
    for number in range(_ROUGH_TRIALS + _FINE_TRIALS + _LAST_RESORT_TRIALS):
        is_fine = number >= _ROUGH_TRIALS
        attempt = _attempt(settings, shifts, weights, trials, fine if is_fine else rough)
        if is_fine:
            attempts.append(attempt)
            enough = [tried for tried in attempts if excess(tried).max() <= 0]
        if enough and (len(attempts) >= _FINE_TRIALS or not weights.any()):
            break
        # Aim a little past the mark, and further with every fine trial that missed it.
        error = excess(attempt) + 0.03 * (1 if enough else 1 + len(attempts) ** 2 / 2)
        if number != _ROUGH_TRIALS:
            stalled = (error * last_error > 0) & (abs(error) > abs(last_error) / 2) & (weights > 0)
            pace = np.where(stalled, pace * 2, np.where(error * last_error < 0, pace / 2, pace))
        pace, last_error = pace.clip(0.7, 10), error
        weights = (weights + (pace * error).clip(-1, 2)).clip(0, _HIGHEST_WEIGHT)
    if enough:
        return min(enough, key=lambda attempt: attempt.cost).tuning

    def miss(attempt: _Attempt) -> float:
        return float((attempt.shortfall - allowed).max())

    # Out of reach, or nearly: the cheapest of those that come about as close as any.
    closest = min(map(miss, attempts))
    near = [attempt for attempt in attempts if miss(attempt) <= max(closest, 1.1 * closest)]
    return replace(min(near, key=lambda attempt: attempt.cost).tuning, meets_minimum=closest <= 0)
