"""A plan on a timeline, and the way back from a dragged span to its jobs."""

import itertools

from turnstock.common.language import tr
from turnstock.common.report import Column, Format, Span, Timeline
from turnstock.studies.long_term_plan.comparison import Comparison
from turnstock.studies.long_term_plan.line import Line


def time_axis(line: Line) -> Column:
    if line.settings.start_date:
        return Column(tr("Date"), Format.DATE)
    return Column(tr("Week"), digits=0)


def position_of(line: Line, week: int) -> float:
    day = line.date_of(week)
    return day.toordinal() if day else week


def week_at(line: Line, position: float) -> int:
    origin = position_of(line, 0)
    return round((position - origin) / (position_of(line, 1) - origin))


def span_key(lane: int, week: int) -> str:
    """The lanes are the asset types, and last the possessions."""
    return f"{lane}:{week}"


def timeline(comparison: Comparison, strategy: str) -> Timeline:
    line, costing = comparison.line, comparison.strategies[strategy]
    lanes = [*(asset.row.name for asset in line.assets), tr("Possessions")]
    spans = [
        Span(
            lane,
            position_of(line, week),
            position_of(line, week + 1),
            tr("Service job") if lane < len(line.assets) else tr("Possession"),
            tr("Week {week}", week=week),
            span_key(lane, week) if strategy == comparison.movable else "",
        )
        for lane, weeks in enumerate([*costing.plan, costing.possessions])
        for week in weeks
    ]
    closed = []
    for is_closed, run in itertools.groupby(range(line.weeks), lambda week: line.closed[week]):
        if is_closed:
            weeks = list(run)
            closed.append((position_of(line, weeks[0]), position_of(line, weeks[-1] + 1)))
    return Timeline(
        tr("Timeline: {strategy}", strategy=comparison.label(strategy)),
        time_axis(line),
        lanes,
        spans,
        closed,
        tr("Closed to work"),
    )
