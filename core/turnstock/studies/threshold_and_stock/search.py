"""The search for a good policy: race a coarse grid, then walk downhill from its winner."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from turnstock.common.progress import Progress
from turnstock.studies.threshold_and_stock.inputs import MOST_SPARES
from turnstock.studies.threshold_and_stock.limits import MOST_LIVES_IN_ALL, MOST_LIVES_PER_RUN
from turnstock.studies.threshold_and_stock.model import Case, Policy, mean_life
from turnstock.studies.threshold_and_stock.simulation import FINAL_STREAM, costs_of

_HAZARD_AT_TOP = 4.6  # 99% of units have failed by then
_FEWEST_WEAR_STEPS = 200
_GRID_THRESHOLDS = 20
_GRID_STEPS = 6
_RACE_ROUNDS = 3
_RACE_UNITS = 500  # units times runs, in the first round
_SURVIVING_SHARE = 1 / 6
_REFINING_UNITS = 16_000
_STEP_SHARES = (0.4, 0.2, 0.1, 0.05)
_MOST_MOVES = 3  # the surface is flat and noisy, so a walk without a limit would wander


@dataclass(frozen=True)
class Space:
    """Where the search may look. Thresholds are rounded to `digits` decimals."""

    lowest: Policy
    highest: Policy
    top_wear: float
    digits: int
    largest_grid_size: float  # of a reorder level or an order quantity

    def nearest(self, threshold: float, reorder_level: int, order_quantity: int) -> Policy:
        low, high = self.lowest, self.highest
        if math.isfinite(threshold):
            threshold = min(max(round(threshold, self.digits), low.threshold), high.threshold)
        return Policy(
            float(threshold),
            min(max(reorder_level, low.reorder_level), high.reorder_level),
            min(max(order_quantity, low.order_quantity), high.order_quantity),
        )

    def holds(self, policy: Policy) -> bool:
        return all(
            low <= value <= high
            for low, value, high in zip(self.lowest, policy, self.highest, strict=True)
        )

    def thresholds(self) -> list[float]:
        low, high = self.lowest.threshold, self.highest.threshold
        steps = range(1, _GRID_THRESHOLDS + 1)
        spread = (low + (high - low) * step / _GRID_THRESHOLDS for step in steps)
        return sorted({self.nearest(threshold, 0, 1).threshold for threshold in spread})

    def grid(self, thresholds: Iterable[float]) -> list[Policy]:
        steps = range(_GRID_STEPS + 1)
        sizes = [round(self.largest_grid_size ** (step / _GRID_STEPS)) for step in steps]
        points = itertools.product(thresholds, [0, *sizes], sizes)
        return sorted({self.nearest(*point) for point in points})

    def around(self, centre: Policy, share: float) -> list[Policy]:
        """`centre` and the policies up to one step from it in each direction."""
        width = min(self.top_wear, self.highest.threshold)
        wear_step = max(10.0**-self.digits, round(share * width / 16, self.digits))
        level_step = max(1, round(share * centre.reorder_level))
        quantity_step = max(1, round(share * centre.order_quantity))
        neighbours = {
            self.nearest(
                centre.threshold + wear * wear_step,
                centre.reorder_level + level * level_step,
                centre.order_quantity + quantity * quantity_step,
            )
            for wear, level, quantity in itertools.product((-1, 0, 1), repeat=3)
        }
        return [centre, *sorted(neighbours - {centre})]


def space_of(case: Case) -> Space:
    part, settings = case.part, case.settings
    top_wear = part.failure_scale * _HAZARD_AT_TOP ** (1 / (part.failure_shape or math.inf))
    width = min(top_wear, settings.highest_threshold or math.inf)
    digits = min(max(0, math.ceil(math.log10(_FEWEST_WEAR_STEPS) - math.log10(width))), 12)
    highest = settings.highest_threshold or max(
        round(top_wear, digits), settings.lowest_threshold or 0
    )
    lowest = settings.lowest_threshold or round(10.0**-digits, digits)
    most_lives = min(MOST_LIVES_PER_RUN, MOST_LIVES_IN_ALL / _runs(case, _REFINING_UNITS))
    while lowest < highest and case.lives_per_run(lowest) > most_lives:
        lowest *= 2

    def or_most(bound: int | None) -> int:
        return MOST_SPARES if bound is None else bound

    return Space(
        lowest=Policy(
            min(lowest, highest),
            settings.lowest_reorder_level or 0,
            settings.lowest_order_quantity or 1,
        ),
        highest=Policy(
            highest,
            or_most(settings.highest_reorder_level),
            or_most(settings.highest_order_quantity),
        ),
        top_wear=top_wear,
        digits=digits,
        largest_grid_size=_largest_grid_size(case),
    )


def _largest_grid_size(case: Case) -> float:
    """The fleet's size, unless slow deliveries or dear orders call for more spares than that."""
    part = case.part
    demand = part.installed / max(1.0, mean_life(part))
    holding_cost = case.costs["holding_cost"]
    batch = math.sqrt(2 * part.order_cost * demand / holding_cost) if holding_cost else math.inf
    useful = min(max(2 * demand * part.lead_time, batch), demand * case.horizon)
    return max(part.installed, useful)


def search(case: Case, progress: Progress, to_failure: bool = False) -> list[Policy]:
    """The best policy found, followed by its closest rivals.

    Its costs are not returned: the lowest of many noisy means flatters, so use fresh runs.
    """
    space = space_of(case)
    streams = itertools.count(FINAL_STREAM + 1)
    ranking = space.grid([math.inf] if to_failure else space.thresholds())
    runs = _runs(case, _RACE_UNITS)
    for round_number in range(_RACE_ROUNDS):
        step = progress.within(0.1 * round_number, 0.1 * (round_number + 1))
        means = _mean_costs(case, ranking, runs, next(streams), step)
        ranking = sorted(means, key=means.__getitem__)[: math.ceil(len(means) * _SURVIVING_SHARE)]
        runs *= 4

    rivals = ranking[1:]
    if not to_failure and case.current and space.holds(case.current):
        rivals.append(case.current)
    runs = _runs(case, _REFINING_UNITS)
    refining = progress.within(0.3, 1)
    most_steps = len(_STEP_SHARES) * _MOST_MOVES
    for stage, share in enumerate(_STEP_SHARES):
        stream = next(streams)
        means = {}
        for move in range(_MOST_MOVES):
            centre = ranking[0]
            untried = [p for p in [*space.around(centre, share), *rivals] if p not in means]
            done = stage * _MOST_MOVES + move
            step = refining.within(done / most_steps, (done + 1) / most_steps)
            means |= _mean_costs(case, untried, runs, stream, step)
            ranking, rivals = sorted(means, key=means.__getitem__), []
            if ranking[0] == centre:
                break
    return ranking


def _runs(case: Case, units_times_runs: int) -> int:
    # A horizon of many lives tells as much as several runs of the usual two lives.
    usual_horizons = max(1, case.horizon // max(2.0, 2 * mean_life(case.part)))
    return math.ceil(units_times_runs / (case.part.installed * usual_horizons))


def _mean_costs(
    case: Case, policies: Sequence[Policy], runs: int, stream: int, progress: Progress
) -> dict[Policy, float]:
    if not policies:
        return {}
    means = costs_of(case, policies, runs, stream, progress).mean(axis=1)
    return dict(zip(policies, means.tolist(), strict=True))
