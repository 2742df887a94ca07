"""Puts a study's report together, with the summary that is alike in every study's JSON."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from turnstock.common import formats
from turnstock.common.estimates import Estimate
from turnstock.common.language import tr
from turnstock.common.report import Chart, Glance, Report, Table
from turnstock.common.states import Action, Figure, State
from turnstock.studies.frame import Study
from turnstock.studies.shared import Cost, Spending, as_estimate, summed

_DIGITS = 3
_CENTS_BELOW = 10


@dataclass(frozen=True)
class Summary:
    """What one part, fault code or line costs. None is what was not, or cannot be, worked out."""

    name: str
    cost_per: Literal["year", "horizon", "job"]
    current: Cost | None
    best: Cost | None = None
    saving: Cost | None = None  # not left to subtraction: on shared runs its margin is far smaller

    def unchanged(self) -> Summary:
        """For when the advice is to carry on as today."""
        return replace(self, best=self.current, saving=0.0)

    def data(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "cost_per": self.cost_per,
            **figures("current_cost", self.current),
            **figures("best_cost", self.best),
            **figures("saving", self.saving),
        }


def figures(key: str, value: float | Estimate | None) -> dict[str, float | None]:
    """A value with its standard error, which is 0 if nothing was simulated."""
    if value is None:
        return {key: None, f"{key}_se": None}
    estimate = as_estimate(value)
    return {key: estimate.mean, f"{key}_se": estimate.standard_error}


def report_of(
    study: Study,
    headline: str,
    *,
    summary: Iterable[Summary],
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
    tables: Iterable[Table] = (),
    charts: Iterable[Chart] = (),
    data: Mapping[str, Any] | None = None,
    glance: Glance | None = None,
    advised: Iterable[Summary] | None = None,
) -> Report:
    """`advised` is for the tiles, where the advice may differ from the best that was found."""
    summaries = list(summary)
    everything = {**(data or {}), "summary": [each.data() for each in summaries]}
    return Report(
        tr(study.title), headline, [*notes], [*warnings], [*tables], [*charts], everything,
        _tiles(summaries if advised is None else list(advised)), glance=glance,
    )  # fmt: skip


def _tiles(summaries: Sequence[Summary]) -> list[Figure]:
    """Of all together. Costs per job do not add up, so those are of the one that gains most."""
    if not summaries:
        return []
    periods = {"year": tr("a year"), "horizon": tr("over the whole period"), "job": tr("a job")}
    note = periods[summaries[0].cost_per]
    if summaries[0].cost_per == "job":
        summaries = [max(summaries, key=lambda one: as_estimate(one.saving or 0.0).mean)]
        note = f"{note}, “{summaries[0].name}”"
    totals = [
        _total([getattr(one, cost) for one in summaries]) for cost in ("current", "best", "saving")
    ]
    current, best, saving = totals
    amounts = [rough(total.mean) if total else "" for total in totals]
    if current and best and saving and saving.is_clear:
        amounts = _adding_up(current.mean, best.mean, saving.mean)
    labels = tr("Today's practice"), tr("With the advice"), tr("Saving")
    icons = "history", "lightbulb-on-outline", "piggy-bank-outline"
    return [
        Figure(label, icon, amount, note)
        if abs(total.mean) >= total.margin
        else Figure(label, icon, tr("not clear"))
        for label, icon, total, amount in zip(labels, icons, totals, amounts, strict=True)
        if total
    ]


def _total(costs: Sequence[Cost | None]) -> Estimate | None:
    known = [as_estimate(cost) for cost in costs if cost is not None]
    total = summed(known)
    return total if len(known) == len(costs) and math.isfinite(total.mean) else None


def _adding_up(current: float, best: float, saving: float) -> list[str]:
    """The saving as a headline rounds it, and two costs that differ by exactly that."""
    shown_saving = _rounded(saving, like=saving)
    if abs(best) < abs(saving) / 10:  # little would be left of it, if it were rounded as coarsely
        best = _rounded(best, like=best)
        current = best + shown_saving
    else:
        current = _rounded(current, like=saving)
        best = current - shown_saving
    digits = 2 if any(round(amount, 2) % 1 for amount in (current, best)) else 0
    return [formats.money(current, digits), formats.money(best, digits), rough(saving)]


def _rounded(amount: float, like: float) -> float:
    return round(amount, 2) if abs(like) < _CENTS_BELOW else formats.roughly(amount, like, _DIGITS)


def rough(amount: float) -> str:
    """Money to three significant digits."""
    return formats.money(_rounded(amount, like=amount))


def yearly(amount: float) -> str:
    return f"{rough(amount)} {tr('a year')}"


def with_saving(advice: str, saving: str) -> str:
    """A glance's headline. The `saving` comes with its period."""
    advice = formats.as_opening(advice)
    return tr("{advice}: that saves about {saving}.", advice=advice, saving=saving)


def as_today(practice: str) -> str:
    return tr("Today: {practice}.", practice=practice)


def and_more(count: int) -> str:
    return tr("And {n} more, under Details", n=formats.number(count))


def capped(actions: Sequence[Action], most: int = 4) -> list[Action]:
    """The last row counts those that do not fit."""
    if len(actions) <= most:
        return list(actions)
    rest = Action(and_more(len(actions) - most + 1), state=State.QUIET, icon="dots-horizontal")
    return [*actions[: most - 1], rest]


def reason(
    before: Spending, after: Spending, show: Callable[[float], str] = rough
) -> Iterator[str]:
    """The cost that falls most, the one that rises most, and the rest. Nothing if none falls."""
    falls = {name.lower(): before[name] - after[name] for name in before}
    gain, loss = max(falls, key=falls.__getitem__), min(falls, key=falls.__getitem__)
    if round(falls[gain], 2) <= 0:
        return
    saving = sum(falls.values())
    largest = max(falls[gain], abs(saving))
    rest = _rounded(saving, like=saving) - _rounded(falls[gain], like=largest)
    why = tr("Why: you spend {amount} less on {cost}", amount=show(falls[gain]), cost=gain)
    if rise := _rounded(min(0, falls[loss]), like=largest):
        why += tr(", though {amount} more on {cost}", amount=rough(-rise), cost=loss)
        rest -= rise
    named = {gain, loss} if rise else {gain}
    if rest := _rounded(rest, like=largest):  # so that the amounts add up to the saving
        others = [
            name for name in falls if name not in named and _rounded(falls[name], like=largest)
        ]
        less, more = tr(". And {amount} less on {cost}"), tr(". And {amount} more on {cost}")
        cost = others[0] if len(others) == 1 else tr("all the rest")
        why += (less if rest > 0 else more).format(amount=rough(abs(rest)), cost=cost)
    yield f"{why}."
