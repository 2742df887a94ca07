"""The strategies that service each type whenever its own interval is up."""

from collections.abc import Sequence

from turnstock.studies.long_term_plan.line import Line, Plan


def current_practice(line: Line) -> Plan:
    return _when_due(line, [asset.row.current_interval for asset in line.assets])


def own_best_intervals(line: Line) -> Plan:
    return _when_due(line, [round(asset.best_interval) for asset in line.assets])


def _when_due(line: Line, intervals: Sequence[int]) -> Plan:
    return tuple(
        tuple(range(max(interval - asset.row.age, 0), line.weeks, interval))
        for asset, interval in zip(line.assets, intervals, strict=True)
    )
