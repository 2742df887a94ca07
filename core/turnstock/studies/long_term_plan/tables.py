"""The tables of the report."""

from collections.abc import Iterator

from turnstock.common.fields import fields_of
from turnstock.common.language import tr
from turnstock.common.report import Column, Format, Table, Value
from turnstock.studies.long_term_plan.comparison import Comparison, finite
from turnstock.studies.long_term_plan.costing import hours_of
from turnstock.studies.long_term_plan.inputs import CURVE_MODELS, CURVE_VALUES, AssetType
from turnstock.studies.long_term_plan.solution import Found
from turnstock.studies.shared import text_column

_WEEKS_IN_A_YEAR = 52


def tables_of(comparison: Comparison) -> Iterator[Table]:
    yield _strategies(comparison)
    yield _jobs(comparison, comparison.recommended, tr("Plan"))
    yield _possessions(comparison, comparison.recommended, tr("Possessions"))
    if "my_plan" in comparison.strategies:
        yield _jobs(comparison, "my_plan", tr("Jobs in my plan"))
        yield _possessions(comparison, "my_plan", tr("Possessions in my plan"))
    yield _yearly_budget(comparison)
    yield _intervals(comparison)
    if any(costing.breaches for costing in comparison.strategies.values()):
        yield _breaches(comparison)
    if any(comparison.solution.fits):
        yield _fits(comparison)
    if comparison.solution.what_ifs:
        yield _what_ifs(comparison)
    if comparison.solution.best:
        yield _run(comparison.solution.best, comparison.solution.seconds)


def _money(label: str) -> Column:
    return Column(label, Format.MONEY)


def _week_columns(comparison: Comparison) -> list[Column]:
    dated = comparison.line.settings.start_date is not None
    return [Column(tr("Week"), digits=0), *([Column(tr("Date"), Format.DATE)] if dated else [])]


def _week_cells(comparison: Comparison, week: int) -> list[Value]:
    day = comparison.line.date_of(week)
    return [week, day] if day else [week]


def _cost_columns() -> list[Column]:
    return [_money(tr("Failure cost")), _money(tr("Service cost")), _money(tr("Possession cost"))]


def _strategies(comparison: Comparison) -> Table:
    charged = comparison.line.settings.end_charge
    columns = [
        text_column(tr("Strategy")),
        _money(tr("Total cost")),
        _money(tr("Saving over today")),
        *_cost_columns(),
        *([_money(tr("Wear left at the end"))] if charged else []),
        Column(tr("Expected failures"), digits=1),
        Column(tr("Jobs")),
        Column(tr("Possessions")),
        Column(tr("Broken limits")),
    ]
    rows: list[list[Value]] = [
        [
            comparison.label(strategy),
            finite(costing.total),
            comparison.saving(strategy),
            finite(costing.failure_costs.sum()),
            float(costing.service_costs.sum()),
            float(costing.possession_costs.sum()),
            *([costing.end_charge] if charged else []),
            finite(costing.failures.sum()),
            costing.jobs,
            len(costing.possessions),
            len(costing.breaches),
        ]
        for strategy, costing in comparison.strategies.items()
    ]
    return Table(tr("Comparison"), columns, rows, tr("Expected costs over the whole plan."))


def _jobs(comparison: Comparison, strategy: str, title: str) -> Table:
    rows: list[list[Value]] = []
    for asset, weeks in zip(
        comparison.line.assets, comparison.strategies[strategy].plan, strict=True
    ):
        for before, week in zip((-asset.row.age, *weeks), weeks, strict=False):
            rows.append([asset.row.name, *_week_cells(comparison, week), week - before])
    columns = [
        text_column(tr("Asset type")),
        *_week_columns(comparison),
        Column(tr("Since the last service (weeks)")),
    ]
    return Table(title, columns, rows, comparison.label(strategy))


def _possessions(comparison: Comparison, strategy: str, title: str) -> Table:
    columns = [
        *_week_columns(comparison),
        _money(tr("Possession cost")),
        text_column(tr("Asset types")),
        Column(tr("Work (hours)")),
    ]
    rows: list[list[Value]] = [
        [
            *_week_cells(comparison, week),
            float(comparison.line.prices[week]),
            ", ".join(asset.row.name for asset in assets),
            hours_of(assets),
        ]
        for week, assets in comparison.strategies[strategy].possessions.items()
    ]
    return Table(title, columns, rows, comparison.label(strategy))


def _yearly_budget(comparison: Comparison) -> Table:
    rows: list[list[Value]] = []
    for strategy, costing in comparison.strategies.items():
        parts = (costing.failure_costs, costing.service_costs, costing.possession_costs)
        for year, start in enumerate(range(0, comparison.line.weeks, _WEEKS_IN_A_YEAR), start=1):
            stop = min(start + _WEEKS_IN_A_YEAR, comparison.line.weeks)
            costs = [finite(part[start:stop].sum()) for part in (*parts, costing.weekly_costs)]
            rows.append([comparison.label(strategy), year, stop - start, *costs])
    columns = [
        text_column(tr("Strategy")),
        Column(tr("Year of the plan")),
        Column(tr("Length (weeks)")),
        *_cost_columns(),
        _money(tr("Total cost")),
    ]
    note = tr("A year is 52 weeks. Wear left at the end is not spent in any year.")
    return Table(tr("Yearly budget"), columns, rows, note)


def _intervals(comparison: Comparison) -> Table:
    fixed = comparison.solution.fixed
    columns = [
        text_column(tr("Asset type")),
        Column(tr("Today (weeks)")),
        Column(tr("Cheapest on its own (weeks)"), digits=1),
        Column(tr("Fewest failures (weeks)"), digits=1),
        *([Column(tr("Matched fixed interval (weeks)"))] if fixed else []),
    ]
    rows: list[list[Value]] = [
        [
            asset.row.name,
            asset.row.current_interval,
            asset.best_interval,
            asset.safest_interval,
            *([fixed.intervals[index]] if fixed else []),
        ]
        for index, asset in enumerate(comparison.line.assets)
    ]
    note = tr("The cheapest interval of a type on its own leaves out the cost of possessions.")
    if fixed and not fixed.proven:
        note += " " + tr("The matched fixed intervals are the best found.")
    return Table(tr("Intervals"), columns, rows, note)


def _breaches(comparison: Comparison) -> Table:
    rows = [
        [comparison.label(strategy), breach.message]
        for strategy, costing in comparison.strategies.items()
        for breach in costing.breaches
    ]
    note = tr("A job in a closed week is costed as if that week were open.")
    return Table(
        tr("Broken limits"), [text_column(tr("Strategy")), text_column(tr("Limit"))], rows, note
    )


def _fits(comparison: Comparison) -> Table:
    columns = [
        text_column(tr("Asset type")),
        text_column(tr("Failure curve")),
        text_column(tr("Used")),
        Column(tr("Variation explained"), Format.PERCENT),
        *(Column(tr(fields_of(AssetType)[name].label)) for name in CURVE_VALUES),
        Column(tr("Failures")),
        Column(tr("Oldest age observed (weeks)"), digits=0),
        Column(tr("Rows left out")),
    ]
    per_type = zip(
        comparison.line.assets, comparison.solution.fits, comparison.observed, strict=True
    )
    rows: list[list[Value]] = [
        [
            asset.row.name,
            tr(CURVE_MODELS[fit.curve.model]),
            fit.curve == asset.curve,
            fit.explained_variance,
            *(getattr(fit.curve, name) for name in CURVE_VALUES),
            float(observed.failures.sum()),
            observed.oldest_age,
            observed.dropped_rows,
        ]
        for asset, fits, observed in per_type
        for fit in fits
    ]
    note = tr(
        "The more of the variation between age groups a curve explains, the better it fits. "
        "A curve that you typed goes before a fitted one."
    )
    return Table(tr("Fitted curves"), columns, rows, note)


def _what_ifs(comparison: Comparison) -> Table:
    labels = {"price": tr("Possession prices"), "wear": tr("Speed of wear")}
    columns = [
        text_column(tr("What changes")),
        Column(tr("Multiplied by"), digits=1),
        Column(tr("Possessions")),
        _money(tr("Total cost")),
        Column(tr("Gap"), Format.PERCENT, 2),
    ]
    rows: list[list[Value]] = [
        [label, what_if.factor, what_if.possessions, what_if.cost, what_if.gap]
        for varied, label in labels.items()
        for what_if in comparison.what_ifs(varied)
    ]
    note = tr("The best plan found in a short search for each change.")
    return Table(tr("Other prices and wear"), columns, rows, note)


def _run(best: Found, seconds: float) -> Table:
    columns = [
        _money(tr("Total cost")),
        _money(tr("No plan costs less than")),
        Column(tr("Gap"), Format.PERCENT, 2),
        text_column(tr("Proven optimal")),
        Column(tr("Search time (seconds)"), digits=1),
    ]
    rows: list[list[Value]] = [[best.cost, best.lower_bound, best.gap, best.proven, seconds]]
    note = tr("The gap is the most that another plan could still save.")
    return Table(tr("Search run"), columns, rows, note)
