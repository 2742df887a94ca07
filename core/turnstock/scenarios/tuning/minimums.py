"""Find the surcharges at which the look-ahead keeps a part's minimums.

Arrays run over the three of them: service for defects, service for the project, and on time.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.policies.look_ahead.constants import Tuning
from turnstock.scenarios.tuning.trials import Trials, less_luck

NO_WEIGHTS = np.zeros(3)

_MARGIN = 2.0  # standard errors
_ROUGH_TRIALS, _FINE_TRIALS, _EXTRA_TRIALS = 6, 3, 2
_ROUGH_SIZE = 0.15  # of a fine trial
_FEWEST_PATTERNS = 4
_CLOSE_ENOUGH = 0.08
_HIGHEST_WEIGHT = 8.0
_WEIGHT_PER_EXCESS = 1.7  # a shortfall falls about as the 0.6th power of its cost
_NEGLIGIBLE_SHORTFALL = 1e-6
_LEEWAY = 1.25  # on the least shortfall seen, for an aim that can be met with its margin
# What is asked in uneven months. Even the published rule serves little more than this in those,
# and a project's pace is the planner's to mend.
_SLACK_IN_UNEVEN_MONTHS = np.array([0.0, 0.01, 0.0])
_MOST_IN_UNEVEN_MONTHS = np.array([0.98, 0.97, 0.0])
_MOST_WEIGHT_FOR_UNEVEN_MONTHS = 2.0

TuningFor = Callable[[Floats], Tuning]


@dataclass(frozen=True)
class Attempt:
    weights: Floats
    tuning: Tuning  # with its simulated service
    cost: float
    shortfall: Floats  # the share of jobs without a part, or of patterns that end late
    spread: Floats  # of that share, for one pattern

    def excess(self, minimum: Floats, patterns: int) -> Floats:
        """The shortfall plus a margin over what is allowed, as a logarithm: at most 0 will do."""
        shortfall = self.shortfall + _MARGIN * self.spread / math.sqrt(patterns)
        allowed = 1 - minimum + _NEGLIGIBLE_SHORTFALL
        return np.where(minimum > 0, np.log(np.maximum(shortfall, 1e-12) / allowed), -1.0)

    def miss(self, minimum: Floats) -> float:
        """By how much the worst figure stays below its minimum."""
        return float((self.shortfall + minimum - 1).max()) - _NEGLIGIBLE_SHORTFALL


def attempt(tuning_for: TuningFor, weights: Floats, trials: Trials, count: int) -> Attempt:
    tuning = tuning_for(weights)
    trial = trials.run(tuning, 0, count)
    jobs = np.maximum(trial.jobs.mean(axis=1), 1 / count)
    shares = trial.unserved.mean(axis=1) / jobs
    errors = trial.unserved - shares[:, None] * trial.jobs
    errors = np.array([less_luck(stream, trial.bad_luck) for stream in errors])
    shortfall = (shares + errors.mean(axis=1) / jobs).clip(shares / 2, 1)
    unplanned, project, on_time = (1 - shortfall).tolist()
    tuning = replace(
        tuning, service_unplanned=unplanned, service_project=project, on_time_chance=on_time
    )
    return Attempt(weights, tuning, float(trial.costs.mean()), shortfall, errors.std(axis=1) / jobs)


def meet_minimum(
    tuning_for: TuningFor, minimum: Floats, as_set: Trials, uneven: Trials | None
) -> Tuning:
    found = _attain(tuning_for, minimum, as_set, uneven)
    is_missed = found.shortfall > 1 - minimum + _NEGLIGIBLE_SHORTFALL
    if is_missed[0] and is_missed[1:].any():
        # Chasing what the project cannot have would only take the parts from waiting trains.
        within_reach = np.minimum(minimum, 1 - _LEEWAY * found.shortfall).clip(0)
        modest = _attain(tuning_for, np.r_[minimum[0], within_reach[1:]], as_set, uneven)
        found = min(found, modest, key=lambda tried: tried.shortfall[0])
    return replace(found.tuning, meets_minimum=found.miss(minimum) <= 0)


def _attain(
    tuning_for: TuningFor, minimum: Floats, as_set: Trials, uneven: Trials | None
) -> Attempt:
    """Real months differ more than chance explains, so a service must hold in those too."""
    found = _search(tuning_for, minimum, as_set, NO_WEIGHTS, np.full(3, _HIGHEST_WEIGHT))
    if uneven is not None and found.miss(minimum) <= 0:
        wanted = (minimum - _SLACK_IN_UNEVEN_MONTHS).clip(0, _MOST_IN_UNEVEN_MONTHS)
        lowest = found.weights
        safer = _search(tuning_for, wanted, uneven, lowest, lowest + _MOST_WEIGHT_FOR_UNEVEN_MONTHS)
        if (safer.weights > lowest).any():
            checked = attempt(tuning_for, safer.weights, as_set, _fine_count(as_set))
            if checked.miss(minimum) > 0:  # one stream's safety came at the other's expense
                highest = np.maximum(safer.weights, _HIGHEST_WEIGHT)
                checked = _search(tuning_for, minimum, as_set, safer.weights, highest)
            found = checked if checked.miss(minimum) <= 0 else found
    return found


def _fine_count(trials: Trials) -> int:
    return max(int(trials.budget / (_FINE_TRIALS + _ROUGH_TRIALS * _ROUGH_SIZE)), _FEWEST_PATTERNS)


def _search(
    tuning_for: TuningFor, minimum: Floats, trials: Trials, lowest: Floats, highest: Floats
) -> Attempt:
    """Raise each weight until its figure, less a margin, just meets the minimum."""
    fine, weights = _fine_count(trials), lowest
    rough = max(int(fine * _ROUGH_SIZE), 2)
    for count, most_trials in ((rough, _ROUGH_TRIALS), (fine, _FINE_TRIALS + _EXTRA_TRIALS)):
        pace, last_excess, attempts = np.full(3, _WEIGHT_PER_EXCESS), np.zeros(3), []
        for number in range(1, most_trials + 1):
            attempts.append(attempt(tuning_for, weights, trials, count))
            enough = [tried for tried in attempts if tried.excess(minimum, fine).max() <= 0]
            excess = attempts[-1].excess(minimum, fine)
            is_tight = excess.max() <= 0 and (excess[weights > lowest] > -_CLOSE_ENOUGH).all()
            if is_tight or (enough and count == fine and number >= _FINE_TRIALS):
                break
            excess += _CLOSE_ENOUGH / 2
            overshot = excess * last_excess < 0
            stalled = (abs(excess) > abs(last_excess) / 2) & (excess * last_excess > 0)
            stalled &= weights > lowest
            pace = np.where(stalled, pace * 2, np.where(overshot, pace / 2, pace))
            step = (pace.clip(1, 20) * excess).clip(-1, 2)
            weights, last_excess = (weights + step).clip(lowest, highest), excess
            if (weights == attempts[-1].weights).all():
                break
    if enough:
        return min(enough, key=lambda tried: tried.cost)
    # No margin is left, or the minimum is out of reach: come about as close as any attempt.
    closest = min(tried.miss(minimum) for tried in attempts)
    near = [tried for tried in attempts if tried.miss(minimum) <= max(closest, 1.1 * closest)]
    return min(near, key=lambda tried: tried.cost)
