"""Simulating a fleet whose systems follow one decision table at one shared belief.

Adding up the simulated costs would mostly measure the luck of the failures. So each run adds up
its regrets instead: for every decision, what it is expected to cost more than the decision of
someone who knows the quality. The mean regret plus the known-quality cost is the policy's
expected cost, with a far smaller margin.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from turnstock.common.arrays import Floats, Ints
from turnstock.common.compiled import compiled
from turnstock.common.estimates import Estimate
from turnstock.common.progress import Progress, map_on_cores
from turnstock.studies.replacement_learning.case import BELIEF_POINTS, Case
from turnstock.studies.replacement_learning.each_period import DecisionTable
from turnstock.studies.replacement_learning.inputs import Settings
from turnstock.studies.replacement_learning.learning import Learning, possible_qualities
from turnstock.studies.replacement_learning.lifetimes import STRONG, WEAK

_STEPS_PER_CHUNK = 20_000_000  # systems times periods times runs
_MOST_RUNS_PER_CHUNK = 500
# A run stops at these log-odds for the truth: there is no regret from there on, unless the
# belief comes back, which has a chance of about one in 10^10.
_CERTAIN = 30.0


@dataclass(frozen=True)
class Pooled:
    cost: Estimate  # per system, from new parts
    learning: dict[int, Learning]  # by true quality


def simulate_pooled(
    case: Case, table: DecisionTable, systems: int, settings: Settings, progress: Progress
) -> Pooled:
    hazards = np.ascontiguousarray(case.lifetimes.hazards[:, : case.ages])
    with np.errstate(divide="ignore", invalid="ignore"):
        likelihoods = np.array([np.log1p(-hazards), np.log(hazards)])
        evidence = likelihoods[:, WEAK] - likelihoods[:, STRONG]
        log_odds = float(np.log(case.belief) - np.log1p(-case.belief))
    # Finite, so that a conclusive outcome stays conclusive and sums never give NaN.
    evidence = np.nan_to_num(evidence, nan=0.0, posinf=1e6, neginf=-1e6)
    chunk = min(max(_STEPS_PER_CHUNK // (systems * case.periods), 1), _MOST_RUNS_PER_CHUNK)

    def simulate(work: tuple[int, int]) -> tuple[Floats, Learning]:
        quality, first_run = work
        runs = min(chunk, settings.runs - first_run)
        regrets, beliefs = np.zeros(runs), np.full((runs, case.periods + 1), float(quality == WEAK))
        _run_fleets(
            np.random.default_rng([settings.seed, systems, quality, first_run]),
            table.packed,
            table.known_extra[quality],
            hazards[quality],
            evidence,
            log_odds,
            1.0 if quality == WEAK else -1.0,
            np.zeros((runs, systems), dtype=np.int64),
            regrets,
            beliefs,
        )
        return regrets / systems, Learning.of(beliefs, quality)

    weights = possible_qualities(case)
    works = [(quality, first) for quality in weights for first in range(0, settings.runs, chunk)]
    results = list(zip(works, map_on_cores(simulate, works, progress), strict=True))
    mean, variance, learning = 0.0, 0.0, {}
    for quality, weight in weights.items():
        chunks = [result for work, result in results if work[0] == quality]
        regret = Estimate.of(np.concatenate([regrets for regrets, _ in chunks]))
        mean += weight * (table.costs[0, -1 if quality == WEAK else 0] + regret.mean)
        variance += (weight * regret.standard_error) ** 2
        learning[quality] = Learning.joined([part for _, part in chunks])
    return Pooled(Estimate(float(mean), math.sqrt(variance)), learning)


@compiled
def _run_fleets(
    random: np.random.Generator,
    packed: NDArray[np.uint8],
    known_extra: Floats,
    hazards: Floats,
    evidence: Floats,
    starting_log_odds: float,
    towards_truth: float,
    ages: Ints,
    regrets: Floats,
    beliefs: Floats,
) -> None:
    """Fill each run's regret and its belief after each period, up to where it is certain.

    `evidence` is the change in the log-odds of weak, by outcome (survived, failed) and age.
    """
    periods, oldest = len(packed) - 1, len(hazards) - 1
    for run in range(len(regrets)):
        log_odds = starting_log_odds
        for period in range(periods + 1):
            belief = 1 / (1 + math.exp(-log_odds))
            beliefs[run, period] = belief
            periods_left = periods - period
            if periods_left == 0 or towards_truth * log_odds > _CERTAIN:
                break
            point = int(belief * (BELIEF_POINTS - 1) + 0.5)
            for system in range(ages.shape[1]):
                age = ages[run, system]
                extra = known_extra[periods_left, age]
                if packed[periods_left, age, point >> 3] >> (point & 7) & 1:
                    regrets[run] += max(extra, 0.0)
                    age = 0
                else:
                    regrets[run] += max(-extra, 0.0)
                failed = random.random() < hazards[age]
                log_odds += evidence[int(failed), age]
                ages[run, system] = 0 if failed else min(age + 1, oldest)
