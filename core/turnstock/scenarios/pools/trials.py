"""One part, played at any pool size on the same demand patterns.

Work is estimated from the settings and never timed, so results are the same on every machine.
"""

import math
import zlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cached_property

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.progress import Progress
from turnstock.model.settings import MOST_DAYS
from turnstock.model.state import Case, Order
from turnstock.plan.contents import Contents
from turnstock.plan.sharing import BY_SHOP
from turnstock.policies.limit.appetite import appetite
from turnstock.policies.limit.bids import priced_policy
from turnstock.policies.look_ahead.constants import Tuning, default_tuning
from turnstock.scenarios.pools.costs import Costs, Result, filled_in, holding_cost
from turnstock.scenarios.simulator.engine import Total
from turnstock.scenarios.simulator.outcomes import Outcome
from turnstock.scenarios.simulator.patterns import BLOCK, Patterns, Roughness, draw_patterns
from turnstock.scenarios.simulator.together import Player, play_together
from turnstock.scenarios.simulator.weeks import Stint, prices_alone, usual_price

_MOST_PATTERN_DAYS = 1_500_000  # bounds the memory
_SECONDS_TO_CANCEL = 0.1
_SIMPLE_POLICIES = ("neither", "expedite-all", "weekly-top-up")


def resized(case: Case, size: int) -> Case:
    """Units that are added are ordered this morning; those let go leave at once."""
    settings, state = replace(case.settings, pool_size=size), case.state
    added = size - case.settings.pool_size
    if added <= 0 or not settings.purchase_days:
        return case.with_settings(settings)
    due = state.day + timedelta(settings.purchase_days)
    orders = (*state.orders, Order("+", state.day, added, due, bought=True))
    return replace(case, settings=settings, state=replace(state, orders=orders))


def shop_appetites(contents: Contents, days: int) -> defaultdict[str, Sequence[float]]:
    """By part, what the other parts of its shop would ask of that shop's limit, if it has one."""
    shops: dict[str, dict[str, Floats]] = defaultdict(dict)
    for part in contents.parts.values():
        if part.settings.expedite_limit is not None:
            shops[BY_SHOP.group(part.settings)][part.id] = appetite(part.case, part.day, days)
    found = defaultdict[str, Sequence[float]](tuple)
    for parts in shops.values():
        whole = np.sum(list(parts.values()), axis=0)
        found |= {key: (whole - own).tolist() for key, own in parts.items()}
    return found


class Trials:
    """It keeps what it has played. Of `tuning` it takes only the surcharges.

    It keeps within its shop's limit, and pays for it what `shop_appetite` makes it worth.
    """

    def __init__(
        self,
        case: Case,
        tuning: Tuning,
        days: int,
        seed: int,
        progress: Progress,
        shop_appetite: Sequence[float] = (),
        stream: int | None = None,
    ) -> None:
        self.case, self.days, self.seconds = case, days, 0.0
        self.most_patterns = _MOST_PATTERN_DAYS // max(days, 100)
        self._tuning, self._seed, self._progress = tuning, seed, progress
        self._shop_appetite = shop_appetite
        self._stream = _stream_of(case) if stream is None else stream
        settings = case.settings
        # Scrap shows when a unit fails to come back, so its replacement is never there sooner.
        scrap = Roughness(
            scrap_share=settings.expected_scrap_share,
            replacement_days=max(settings.purchase_days, settings.repair_days),
        )
        self._drawing = draw_patterns(case, self.most_patterns, seed, scrap, self._stream, days)
        self._blocks: list[Patterns] = []
        self._totals: dict[int, Floats] = {}

    def varied(self, case: Case, days: int | None = None) -> Trials:
        """Another case on the same random numbers."""
        days = days or self.days
        return Trials(
            case, self._tuning, days, self._seed, self._progress, self._shop_appetite, self._stream
        )

    def seconds_a_pattern(self, size: int) -> float:
        """Roughly the processor time, as fitted to timings."""
        settings = self.case.settings
        if settings.policy in _SIMPLE_POLICIES:
            return self.days * 1e-7
        demand = settings.unplanned_mean + settings.planned_rate * settings.parts_per_job
        in_play = min(size, 10 + 2 * demand * settings.repair_days)
        work = settings.repair_days * in_play * math.sqrt(max(1.0, demand))
        return self.days * (1e-6 + 2e-8 * work)

    def outcome(self, size: int, patterns: int) -> Outcome:
        totals = self._totals.get(size, np.zeros((0, len(Total))))
        if len(totals) < patterns:
            case, seconds = resized(self.case, size), self.seconds_a_pattern(size)
            self.seconds += (patterns - len(totals)) * seconds
            stint = Stint(case, self.days)
            prices = prices_alone(stint, self._shop_appetite)
            price = usual_price(prices, stint)
            policy = priced_policy(case.settings.policy, case, self._tuning_for(case), price)
            while len(totals) < patterns:
                self._progress.check()
                block, first = divmod(len(totals), BLOCK)
                if block == len(self._blocks):
                    self._blocks.append(next(self._drawing))
                count = min(patterns - len(totals), 1 + int(_SECONDS_TO_CANCEL / seconds))
                alone = Player(case, policy, self._blocks[block].rows(first, first + count))
                ((played, _),) = play_together([alone], prices)
                totals = self._totals[size] = np.concatenate([totals, played])
        return Outcome(totals[:patterns], np.zeros(0, np.int64), self.days)

    @cached_property
    def until_project_end(self) -> Trials | None:
        """For the chance of finishing on time. None without a project still to finish."""
        end, today = self.case.settings.project_end, self.case.state.day
        if end is None or not 0 <= (end - today).days < MOST_DAYS:
            return None
        return self.varied(self.case, (end - today).days + 1)

    def running(self, size: int, patterns: int) -> float:
        return float(self.outcome(size, patterns).costs.mean())

    def total(self, size: int, patterns: int) -> float:
        return size * holding_cost(self.case.settings, self.days) + self.running(size, patterns)

    def costs(self, sizes: Iterable[int], patterns: int) -> Costs:
        settings, today = self.case.settings, self.case.settings.pool_size
        results = {size: self._result(size, patterns) for size in {today, *sizes}}
        shortage = self.case.rules.shortage_cost if settings.unplanned_mean else 0.0
        if settings.critical:
            shortage *= settings.repair_days / 2
        if not self.case.is_project_over:
            shortage = max(shortage, settings.project_delay_cost)
        return Costs(today, holding_cost(settings, self.days), filled_in(results, today), shortage)

    def _result(self, size: int, patterns: int) -> Result:
        outcome = self.outcome(size, patterns)
        unserved = outcome.unplanned_unserved
        delayed = outcome[Total.PROJECT_JOBS] - outcome[Total.PROJECT_SERVED]
        return Result(
            outcome.costs,
            float(unserved.mean()) if self.case.settings.critical else 0.0,
            float(delayed.mean()),
            float(outcome[Total.UNITS_REPAIRED].mean()),
            int(np.count_nonzero(unserved + delayed)),
        )

    def _tuning_for(self, case: Case) -> Tuning | None:
        """The defaults at every size, or today's size would have the edge of being tuned."""
        if case.settings.policy != "look-ahead":
            return None
        stored = self._tuning
        return default_tuning(
            case, stored.unplanned_surcharge, stored.project_surcharge, stored.overdue_surcharge
        )


def _stream_of(case: Case) -> int:
    """Unlike parts get their own luck, which evens out over a depot. Twins get the same advice."""
    settings = case.settings
    traits = (
        settings.unplanned_mean, settings.project_mean, settings.project_jobs,
        settings.repair_days, settings.expedited_days, settings.unavailability_cost,
    )  # fmt: skip
    return zlib.crc32(np.array(traits, "<f8").tobytes())
