"""Size every priced pool of a depot."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

from turnstock.common.fields import declare
from turnstock.common.language import tr
from turnstock.common.progress import Progress, map_on_cores
from turnstock.model.settings import MOST_DAYS
from turnstock.plan.contents import Contents
from turnstock.plan.part import Part
from turnstock.plan.purchases import assumes_holding_rate
from turnstock.scenarios.pools.budget import Offer, Step, sizes_within, steps_by_return
from turnstock.scenarios.pools.costs import YEAR, Costs, Result
from turnstock.scenarios.pools.formula import rough_costs
from turnstock.scenarios.pools.remarks import Remarks, remarks_on
from turnstock.scenarios.pools.search import Kept, size_pool, smallest_size
from turnstock.scenarios.pools.trials import Trials, shop_appetites

_SECONDS = 5.0  # of processor time; each of n parts gets this over √n, since noise evens out
_SHARE_FOR_REMARKS = 0.4
_SECONDS_BETWEEN_UPDATES = 3.0


@dataclass(frozen=True)
class Question:
    budget: float | None = declare(
        "Budget", default=None, unit="€", minimum=0, maximum=1e12,
        help="For new units. Empty: buy all that pays.",
    )  # fmt: skip
    days: int = declare(
        "Look ahead for", default=YEAR, unit="days", minimum=1, maximum=MOST_DAYS,
        help="Costs are counted over these days, from today on.",
    )  # fmt: skip
    life_years: float = declare(
        "Life of a new unit", default=15.0, unit="years", minimum=1, maximum=100,
        help="Only for what a unit costs after the project that it was bought for.",
    )  # fmt: skip
    seed: int = declare(
        "Random seed", default=0, minimum=0, help="The same seed gives the same patterns."
    )


@dataclass(frozen=True)
class Pool:
    """One part's answer. `size` is the advised one, within the budget."""

    part: Part
    costs: Costs
    size: int
    kept: Kept | None = None
    is_rough: bool = False  # by the formula alone
    remarks_by_size: Mapping[int, Remarks] = field(default_factory=dict)

    @property
    def offer(self) -> Offer:
        return Offer(self.part.settings.unit_price or 0.0, self.costs)

    @property
    def added(self) -> int:
        """Negative for units to let go."""
        return self.size - self.costs.today

    @property
    def spent(self) -> float:
        return self.offer.spent(self.size)

    @property
    def before(self) -> Result:
        return self.costs.results[self.costs.today]

    @property
    def after(self) -> Result:
        return self.costs.results[self.size]

    @property
    def cost_today(self) -> float:
        return self.costs[self.costs.today]

    @property
    def cost(self) -> float:
        return self.costs[self.size]

    @property
    def saving(self) -> float:
        return self.cost_today - self.cost

    @property
    def remarks(self) -> Remarks:
        return self.remarks_by_size.get(self.size, Remarks())


class Totals(NamedTuple):
    """Of all pools, at today's sizes or at the advised ones."""

    units: int
    value: float  # at the price when new
    holding: float
    cost: float
    waiting_days: float
    delayed_jobs: float
    on_time: float | None  # the mean chance over the projects, if there are any

    @classmethod
    def of(cls, pools: list[Pool], *, is_advised: bool) -> Totals:
        sized = [(pool, pool.size if is_advised else pool.costs.today) for pool in pools]
        chances = [pool.remarks.on_time[is_advised] for pool in pools if pool.remarks.on_time]
        return cls(
            sum(size for _, size in sized),
            math.fsum(size * pool.offer.price for pool, size in sized),
            math.fsum(size * pool.costs.holding for pool, size in sized),
            math.fsum(pool.costs[size] for pool, size in sized),
            math.fsum(pool.costs.results[size].waiting_days for pool, size in sized),
            math.fsum(pool.costs.results[size].delayed_jobs for pool, size in sized),
            fmean(chances) if chances else None,
        )


@dataclass(frozen=True)
class Sizing:
    question: Question
    pools: list[Pool]
    left_out: list[Part]  # they have no price
    is_done: bool = False

    @property
    def is_rough(self) -> bool:
        return any(pool.is_rough for pool in self.pools)

    @property
    def purchases(self) -> list[Pool]:
        """In order of what a euro returns."""
        bought = (pool for pool in self.pools if pool.added > 0)
        return sorted(bought, key=lambda pool: -pool.saving / pool.spent)

    @property
    def surpluses(self) -> list[Pool]:
        return sorted((pool for pool in self.pools if pool.added < 0), key=lambda one: -one.saving)

    @property
    def spent(self) -> float:
        return math.fsum(pool.spent for pool in self.pools)

    @cached_property
    def before(self) -> Totals:
        return Totals.of(self.pools, is_advised=False)

    @cached_property
    def after(self) -> Totals:
        return Totals.of(self.pools, is_advised=True)

    @property
    def saving(self) -> float:
        return self.before.cost - self.after.cost

    @cached_property
    def assuming_rate(self) -> list[Part]:
        return [pool.part for pool in self.pools if assumes_holding_rate(pool.part)]

    @cached_property
    def steps(self) -> list[Step]:
        """Every purchase that pays, whatever the budget."""
        return steps_by_return({pool.part.id: pool.offer for pool in self.pools})

    @property
    def curve(self) -> list[tuple[float, float]]:
        """(Spent, cost): today, once the surplus is gone if there is one, and after each step."""
        surplus = math.fsum(one.cost_today - one.costs[one.costs.trimmed] for one in self.pools)
        freed = [surplus] if surplus else []
        spent = accumulate([0.0] * (1 + len(freed)) + [step.spent for step in self.steps])
        saved = accumulate([0.0, *freed, *(step.saving for step in self.steps)])
        today = self.before.cost
        return [(euros, today - less) for euros, less in zip(spent, saved, strict=True)]

    def yearly_scrap(self, pool: Pool) -> float:
        """The price of replacing what is scrapped."""
        scrapped = pool.part.settings.expected_scrap_share * pool.after.units_sent
        return pool.offer.price * scrapped * YEAR / self.question.days


def size_pools(
    contents: Contents,
    question: Question,
    progress: Progress | None = None,
    earlier: Sizing | None = None,
    cores: int | None = None,
    before_simulating: Callable[[Progress], None] = Progress.check,
) -> Sizing:
    """Shares a rough answer at once, and better ones as the parts come in.

    What still holds of an `earlier` answer is used again, so another budget takes little time.
    """
    progress = progress or Progress()
    left_out = [part for part in contents.parts.values() if not part.settings.unit_price]
    pools = _first_answers(contents, question, progress, earlier)
    seconds = _SECONDS / math.sqrt(max(len(pools), 2))
    appetites = shop_appetites(contents, question.days)

    def trials_of(part: Part) -> Trials:
        tuning, others = contents.tuning(part.case), appetites[part.id]
        return Trials(part.case, tuning, question.days, question.seed, progress.silent(), others)

    def so_far() -> Sizing:
        sizes = sizes_within({key: pool.offer for key, pool in pools.items()}, question.budget)
        return Sizing(question, [replace(pools[key], size=sizes[key]) for key in pools], left_out)

    def simulated(pool: Pool) -> Pool:
        costs, kept = size_pool(trials_of(pool.part), seconds)
        return Pool(pool.part, costs, costs.best, kept)

    def remarked(pool: Pool) -> Pool:
        trials = trials_of(pool.part)
        remarks = remarks_on(trials, pool.costs, pool.size, _SHARE_FOR_REMARKS * seconds)
        return replace(pool, remarks_by_size={**pool.remarks_by_size, pool.size: remarks})

    rough, shown = [pool for pool in pools.values() if pool.is_rough], time.monotonic()
    if rough:
        progress.share(so_far())
        before_simulating(progress)
        progress.report(0, tr("Sizing the pools…"))
    for pool in map_on_cores(simulated, rough, progress.within(0, 0.8), cores):
        pools[pool.part.id] = pool
        if time.monotonic() - shown > _SECONDS_BETWEEN_UPDATES:
            progress.share(so_far())
            shown = time.monotonic()
    sizing = so_far()
    progress.share(sizing)
    progress.report(0.8, tr("Looking for other ways than buying…"))
    pools = {pool.part.id: pool for pool in sizing.pools}
    unexplained = [pool for pool in sizing.pools if pool.size not in pool.remarks_by_size]
    for pool in map_on_cores(remarked, unexplained, progress.within(0.8, 1), cores):
        pools[pool.part.id] = pool
    return Sizing(question, list(pools.values()), left_out, is_done=True)


def _first_answers(
    contents: Contents, question: Question, progress: Progress, earlier: Sizing | None
) -> dict[str, Pool]:
    known = {}
    if earlier and (earlier.question.days, earlier.question.seed) == (question.days, question.seed):
        known = {pool.part.id: pool for pool in earlier.pools}
    pools = {}
    for key, part in contents.parts.items():
        progress.check()
        if key in known and is_same(known[key].part, part):
            pools[key] = replace(known[key], part=part)
        elif part.settings.unit_price:
            case = part.case
            costs = rough_costs(case, question.days, smallest_size(case))
            pools[key] = Pool(part, costs, costs.best, is_rough=True)
    return pools


def is_same(old: Part, new: Part) -> bool:
    return old is new or old.case == new.case
