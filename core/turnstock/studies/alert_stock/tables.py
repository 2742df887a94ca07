"""The report's tables. Each has the part and the depot as its first columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from turnstock.common.language import N_, tr
from turnstock.common.report import Column, Format, Table, Value
from turnstock.studies.alert_stock.analysis import ALERTS_ALWAYS_SHOWN, Advice
from turnstock.studies.shared import text_column

RULES = {
    "ignore_alerts": N_("Ignore alerts"),
    "cover_every_alert": N_("A part for every alert"),
    "one_period_rule": N_("Look one period ahead"),
}
IMPROVEMENTS = {
    "precision": N_("Fewer false alarms"),
    "sensitivity": N_("Fewer missed failures"),
    "warning_time": N_("Earlier warnings"),
}
_RARE = 1e-4


def tables_of(advices: Sequence[Advice], evaluate_only: bool) -> list[Table]:
    comparisons = () if evaluate_only else (_levels, _benchmarks, _improvements)
    return [make(advices) for make in (_orders, _costs, *comparisons)]


def _table(
    title: str,
    columns: Sequence[Column],
    advices: Sequence[Advice],
    rows_of: Callable[[Advice], Iterable[Sequence[Value]]],
    note: str = "",
) -> Table:
    names = [text_column(tr("Part")), text_column(tr("Depot"))]
    rows = [[one.part.part, one.part.depot, *row] for one in advices for row in rows_of(one)]
    return Table(title, [*names, *columns], rows, note)


def _orders(advices: Sequence[Advice]) -> Table:
    labels = (tr("Stock on hand"), tr("Open alerts"), tr("Top up to"), tr("Parts to order"))
    return _table(
        tr("What to order today"),
        [Column(label) for label in labels],
        advices,
        lambda one: [[one.part.stock_on_hand, one.part.open_alerts or 0, one.level, one.order]],
        tr("Without the stock on hand there is a level, but no order."),
    )


def _costs(advices: Sequence[Advice]) -> Table:
    def rows_of(advice: Advice) -> Iterator[list[Value]]:
        result, periods = advice.policy.performance, advice.part.periods_per_year
        amounts = (result.holding_cost, result.emergency_cost, result.cost)
        amounts_per_year = [periods * amount for amount in amounts]
        saving = periods * advice.saving_over(advice.today)
        yield [result.average_stock, periods * result.emergencies, *amounts_per_year, saving]

    money = (
        tr("Holding cost per year"),
        tr("Emergency cost per year"),
        tr("Cost per year"),
        tr("Saving per year over today"),
    )
    columns = [
        Column(tr("Average stock (parts)"), digits=2),
        Column(tr("Emergencies per year"), digits=3),
        *(Column(label, Format.MONEY) for label in money),
    ]
    return _table(tr("Stock, emergencies and cost"), columns, advices, rows_of)


def _levels(advices: Sequence[Advice]) -> Table:
    def rows_of(advice: Advice) -> Iterator[list[Value]]:
        chances, levels = advice.policy.alert_chances, advice.policy.levels
        shown = {*np.flatnonzero(chances >= _RARE).tolist(), advice.part.open_alerts or 0}
        if 0 in shown:
            shown |= set(range(ALERTS_ALWAYS_SHOWN + 1))
        for alerts in sorted(shown & set(range(len(levels)))):
            yield [alerts, int(levels[alerts]), float(chances[alerts])]

    columns = [
        Column(tr("Open alerts")),
        Column(tr("Top up to")),
        Column(tr("Share of reviews"), Format.PERCENT, 2),
    ]
    note = tr("Stock above the level stays on the shelf. Very rare numbers of alerts are left out.")
    return _table(tr("Top-up level by number of alerts"), columns, advices, rows_of, note)


def _benchmarks(advices: Sequence[Advice]) -> Table:
    def rows_of(advice: Advice) -> Iterator[list[Value]]:
        periods = advice.part.periods_per_year
        rules = {tr(RULES[key]): result for key, result in advice.benchmarks.items()}
        if advice.part.current_level is not None:
            rules = {tr("Today's top-up level"): advice.today} | rules
        for name, result in rules.items():
            saving = advice.saving_over(result)
            share = saving / result.cost if saving else 0.0
            yield [name, periods * result.cost, periods * saving, share]

    columns = [
        text_column(tr("Simpler rule")),
        Column(tr("Cost per year"), Format.MONEY),
        Column(tr("The advice saves per year"), Format.MONEY),
        Column(tr("Share saved"), Format.PERCENT),
    ]
    note = tr(
        "Ignoring alerts uses the best fixed level. A part for every alert comes on top of the "
        "stock for failures without one. Looking one period ahead forgets that unused parts stay."
    )
    return _table(tr("The advice against simpler rules"), columns, advices, rows_of, note)


def yearly_improvements(advice: Advice) -> dict[str, float | None]:
    periods = advice.part.periods_per_year
    return {
        tr(IMPROVEMENTS[quality]): None if saving is None else periods * saving
        for quality, saving in advice.improvements.items()
    }


def _improvements(advices: Sequence[Advice]) -> Table:
    return _table(
        tr("Saving per year from better alerts"),
        [Column(tr(label), Format.MONEY) for label in IMPROVEMENTS.values()],
        advices,
        lambda one: [list(yearly_improvements(one).values())],
        tr(
            "Each share goes up by ten points, to at most 100%; warnings come a tenth of the "
            "review period earlier. An empty cell would have too many alerts to work out."
        ),
    )
