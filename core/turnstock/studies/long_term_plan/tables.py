"""The tables of the report."""

from collections.abc import Iterator

from turnstock.common.language import N_, tr
from turnstock.common.report import Column, Format, Table, Value
from turnstock.studies.inputs import label_of
from turnstock.studies.long_term_plan.comparison import Comparison, finite
from turnstock.studies.long_term_plan.costing import Costing, hours_of
from turnstock.studies.long_term_plan.inputs import CURVE_MODELS, CURVE_VALUES, AssetType
from turnstock.studies.tables import Row, Rows, money, number, share, table, tabulate, text

WEEKS_IN_A_YEAR = 52


def tables_of(comparison: Comparison) -> Iterator[Table]:
    yield _strategies.of(comparison)
    yield from _plan(comparison, comparison.recommended, tr("Plan"), tr("Possessions"))
    if "my_plan" in comparison.strategies:
        yield from _plan(comparison, "my_plan", tr("Jobs in my plan"), tr("Possessions in my plan"))
    details = (_yearly_budget, _intervals, _breaches, _fits, _what_ifs, _search_run)
    yield from tabulate(details, [comparison])


def cost_elements(comparison: Comparison, costing: Costing) -> Row:
    spent = _spent(costing, slice(None))
    end_charge = money(tr("Wear left at the end"), costing.end_charge)
    return [*spent, end_charge] if comparison.line.settings.end_charge else spent


def _spent(costing: Costing, weeks: slice) -> Row:
    return [
        money(tr("Failure cost"), finite(costing.failure_costs[weeks].sum())),
        money(tr("Service cost"), finite(costing.service_costs[weeks].sum())),
        money(tr("Possession cost"), finite(costing.possession_costs[weeks].sum())),
    ]


@table(N_("Comparison"), N_("Expected costs over the whole plan."))
def _strategies(comparison: Comparison) -> Rows:
    for strategy, costing in comparison.strategies.items():
        yield [
            text(tr("Strategy"), comparison.label(strategy)),
            money(tr("Total cost"), finite(costing.total)),
            money(tr("Saving over today"), comparison.saving(strategy)),
            *cost_elements(comparison, costing),
            number(tr("Expected failures"), finite(costing.failures.sum()), 1),
            number(tr("Jobs"), costing.jobs),
            number(tr("Possessions"), len(costing.possessions)),
            number(tr("Broken limits"), len(costing.breaches)),
        ]


def _plan(
    comparison: Comparison, strategy: str, jobs_title: str, possessions_title: str
) -> Iterator[Table]:
    """Written out, since a plan without any job still shows these tables with their headings."""
    line, costing = comparison.line, comparison.strategies[strategy]
    week_columns = [Column(tr("Week"), digits=0)]
    if line.settings.start_date:
        week_columns.append(Column(tr("Date"), Format.DATE))

    def when(week: int) -> list[Value]:
        return [week, day] if (day := line.date_of(week)) else [week]

    since = Column(tr("Since the last service (weeks)"))
    columns = [Column(tr("Asset type"), Format.TEXT), *week_columns, since]
    rows: list[list[Value]] = [
        [asset.row.name, *when(week), week - before]
        for asset, weeks in zip(line.assets, costing.plan, strict=True)
        for before, week in zip((-asset.row.age, *weeks), weeks, strict=False)
    ]
    yield Table(jobs_title, columns, rows, comparison.label(strategy))

    columns = [
        *week_columns,
        Column(tr("Possession cost"), Format.MONEY),
        Column(tr("Asset types"), Format.TEXT),
        Column(tr("Work (hours)")),
    ]
    rows = [
        [*when(week), float(line.prices[week]), names, hours_of(assets)]
        for week, assets in costing.possessions.items()
        for names in [", ".join(asset.row.name for asset in assets)]
    ]
    yield Table(possessions_title, columns, rows, comparison.label(strategy))


@table(
    N_("Yearly budget"), N_("A year is 52 weeks. Wear left at the end is not spent in any year.")
)
def _yearly_budget(comparison: Comparison) -> Rows:
    for strategy, costing in comparison.strategies.items():
        for year, start in enumerate(range(0, comparison.line.weeks, WEEKS_IN_A_YEAR), start=1):
            stop = min(start + WEEKS_IN_A_YEAR, comparison.line.weeks)
            yield [
                text(tr("Strategy"), comparison.label(strategy)),
                number(tr("Year of the plan"), year),
                number(tr("Length (weeks)"), stop - start),
                *_spent(costing, slice(start, stop)),
                money(tr("Total cost"), finite(costing.weekly_costs[start:stop].sum())),
            ]


def _intervals_note(comparison: Comparison) -> str:
    note = tr("The cheapest interval of a type on its own leaves out the cost of possessions.")
    if (fixed := comparison.solution.fixed) and not fixed.proven:
        note += " " + tr("The matched fixed intervals are the best found.")
    return note


@table(N_("Intervals"), _intervals_note)
def _intervals(comparison: Comparison) -> Rows:
    for index, asset in enumerate(comparison.line.assets):
        row = [
            text(tr("Asset type"), asset.row.name),
            number(tr("Today (weeks)"), asset.row.current_interval),
            number(tr("Cheapest on its own (weeks)"), asset.best_interval, 1),
            number(tr("Fewest failures (weeks)"), asset.safest_interval, 1),
        ]
        if fixed := comparison.solution.fixed:
            row.append(number(tr("Matched fixed interval (weeks)"), fixed.intervals[index]))
        yield row


@table(N_("Broken limits"), N_("A job in a closed week is costed as if that week were open."))
def _breaches(comparison: Comparison) -> Rows:
    for strategy, costing in comparison.strategies.items():
        name = text(tr("Strategy"), comparison.label(strategy))
        yield from ([name, text(tr("Limit"), breach.message)] for breach in costing.breaches)


@table(
    N_("Fitted curves"),
    N_(
        "The more of the variation between age groups a curve explains, the better it fits. "
        "A curve that you typed goes before a fitted one."
    ),
)
def _fits(comparison: Comparison) -> Rows:
    per_type = (comparison.line.assets, comparison.solution.fits, comparison.observed)
    for asset, fits, observed in zip(*per_type, strict=True):
        for fit in fits:
            curve = fit.curve
            yield [
                text(tr("Asset type"), asset.row.name),
                text(tr("Failure curve"), tr(CURVE_MODELS[curve.model])),
                text(tr("Used"), curve == asset.curve),
                share(tr("Variation explained"), fit.explained_variance),
                *(number(label_of(AssetType, name), getattr(curve, name)) for name in CURVE_VALUES),
                number(tr("Failures"), float(observed.failures.sum())),
                number(tr("Oldest age observed (weeks)"), observed.oldest_age, 0),
                number(tr("Rows left out"), observed.dropped_rows),
            ]


@table(N_("Other prices and wear"), N_("The best plan found in a short search for each change."))
def _what_ifs(comparison: Comparison) -> Rows:
    for varied, label in (("price", tr("Possession prices")), ("wear", tr("Speed of wear"))):
        for what_if in comparison.what_ifs(varied):
            yield [
                text(tr("What changes"), label),
                number(tr("Multiplied by"), what_if.factor, 1),
                number(tr("Possessions"), what_if.possessions),
                money(tr("Total cost"), what_if.cost),
                share(tr("Gap"), what_if.gap, 2),
            ]


@table(N_("Search run"), N_("The gap is the most that another plan could still save."))
def _search_run(comparison: Comparison) -> Rows:
    if best := comparison.solution.best:
        yield [
            money(tr("Total cost"), best.cost),
            money(tr("No plan costs less than"), best.lower_bound),
            share(tr("Gap"), best.gap, 2),
            text(tr("Proven optimal"), best.proven),
            number(tr("Search time (seconds)"), comparison.solution.seconds, 1),
        ]
