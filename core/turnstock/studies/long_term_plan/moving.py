"""The planner moves a job, or a whole possession, to another week."""

import math
from collections import Counter
from dataclasses import replace

from turnstock.common.errors import InputError, refuse
from turnstock.common.language import tr
from turnstock.common.report import Report
from turnstock.common.sheets import Inputs
from turnstock.studies.long_term_plan import reporting
from turnstock.studies.long_term_plan.checks import check, outside_the_plan
from turnstock.studies.long_term_plan.comparison import Comparison, finite
from turnstock.studies.long_term_plan.costing import Costing, closed_week
from turnstock.studies.long_term_plan.inputs import MY_PLAN, Job
from turnstock.studies.long_term_plan.solution import Solution
from turnstock.studies.long_term_plan.timeline import span_key, week_at
from turnstock.studies.long_term_plan.wording import cost_difference, own_plan_standing
from turnstock.studies.reports import rough


def move(inputs: Inputs, report: Report, key: str, position: float) -> tuple[Inputs, Report]:
    """Start the span with `key` at `position`. The result becomes the planner's own plan."""
    comparison = _comparison_behind(inputs, report)
    line, before = comparison.line, comparison.strategies[comparison.movable]
    spans = {
        span_key(lane, week): (lane, week)
        for lane, weeks in enumerate([*before.plan, before.possessions])
        for week in weeks
    }
    if key not in spans or not math.isfinite(position):
        raise InputError(tr("That job is not in the plan."))
    (lane, old_week), new_week = spans[key], week_at(line, position)
    if new_week == old_week:
        return inputs, report
    if not 0 <= new_week < line.weeks:
        raise InputError(outside_the_plan(new_week, line.weeks))
    if line.closed[new_week]:
        raise InputError(closed_week(new_week))

    moved = [line.assets[lane]] if lane < len(line.assets) else before.possessions[old_week]
    jobs = []
    for asset, weeks in zip(line.assets, before.plan, strict=True):
        if asset in moved:
            if new_week in weeks:
                raise InputError(
                    tr(
                        "{name} already has a job in week {week}.",
                        name=asset.row.name,
                        week=new_week,
                    )
                )
            weeks = tuple(sorted(new_week if week == old_week else week for week in weeks))
        jobs += [Job(type=asset.row.name, week=week) for week in weeks]
    new_inputs = inputs.replacing(MY_PLAN, jobs)
    comparison = Comparison.of(new_inputs, comparison.solution)
    after = comparison.strategies["my_plan"]
    _refuse_new_breaches(before, after)

    extra = finite(after.total - before.total)
    what = moved[0].row.name if lane < len(line.assets) else tr("the possession")
    headline = tr(
        "With {what} moved from week {old} to week {new}, your plan costs {change}: {standing}.",
        what=what,
        old=old_week,
        new=new_week,
        change=cost_difference(extra, tr("before")),
        standing=own_plan_standing(comparison),
    )
    last_move = tr(
        "With {what} moved from week {old} to week {new}, it costs {change}.",
        what=what,
        old=old_week,
        new=new_week,
        change=cost_difference(extra, tr("before"), rough),
    )
    new_report = reporting.report_on(new_inputs, comparison, last_move)
    return new_inputs, replace(
        new_report,
        headline=headline,
        notes=[new_report.headline, *new_report.notes],
        data={**new_report.data, "move_cost": extra},
    )


def _comparison_behind(inputs: Inputs, report: Report) -> Comparison:
    """Refuses if the report is of other inputs, since its bound would no longer hold."""
    solution = Solution.from_data(report.data["solution"])
    if reporting.fingerprint(inputs) != report.data["inputs_fingerprint"]:
        raise InputError(tr("The inputs have changed. Run the study again before moving a job."))
    refuse(check(inputs))  # the planner's own plan may have been edited
    return Comparison.of(inputs, solution)


def _refuse_new_breaches(before: Costing, after: Costing) -> None:
    """A plan that breaks limits already may be mended one move at a time."""
    counts_before, counts_after = (
        Counter(breach.limit for breach in costing.breaches) for costing in (before, after)
    )
    for breach in after.breaches:
        if (
            breach not in before.breaches
            and counts_after[breach.limit] > counts_before[breach.limit]
        ):
            raise InputError(breach.message)
