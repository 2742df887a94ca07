"""The words that the report, its glance and a move share."""

from collections.abc import Callable, Iterator

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.studies.long_term_plan.comparison import Comparison, finite
from turnstock.studies.long_term_plan.solution import Found

HALF_A_CENT = 0.005

ShowMoney = Callable[[float], str]


def cost_difference(extra: float | None, other: str, show: ShowMoney = formats.money) -> str:
    """As in "it costs …"."""
    if extra is None:
        return tr("an amount that cannot be compared with {other}", other=other)
    if abs(extra) < HALF_A_CENT:
        return tr("the same as {other}", other=other)
    if extra > 0:
        return tr("{amount} more than {other}", amount=show(extra), other=other)
    return tr("{amount} less than {other}", amount=show(-extra), other=other)


def own_plan_standing(comparison: Comparison, show: ShowMoney = formats.money) -> str:
    """How the planner's plan compares, as in "it costs …"."""
    costings, best = comparison.strategies, comparison.solution.best
    others = {"current": tr("today's intervals")}
    if best:
        others = {"optimal": plan_words(best), **others}
    return formats.listing(
        [
            cost_difference(
                finite(costings["my_plan"].total - costings[strategy].total), name, show
            )
            for strategy, name in others.items()
        ]
    )


def plan_words(best: Found) -> str:
    return tr("the optimal plan") if best.proven else tr("the best plan found")


def possessions(count: int) -> str:
    return trn("{n} possession", "{n} possessions", count)


def free_wear(comparison: Comparison) -> Iterator[str]:
    if comparison.solution.best and not comparison.line.settings.end_charge:
        yield tr("Wear left at the end costs nothing here, so the plan may hand over worn assets.")
