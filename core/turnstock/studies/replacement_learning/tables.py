"""The tables of the report, each with all components."""

from collections.abc import Iterator, Sequence

from turnstock.common import formats
from turnstock.common.language import tr
from turnstock.common.report import Column, Format, Table, Value
from turnstock.studies.replacement_learning.analysis import Analysis, difference, mean_of
from turnstock.studies.replacement_learning.wording import duration, policy_label, quality_label
from turnstock.studies.shared import text_column


def tables_of(analyses: Sequence[Analysis]) -> Iterator[Table]:
    for build in (_advice, _running_parts, _policies, _fleet_sizes, _learning):
        table = build(analyses)
        if table.rows:
            yield table


def _advice(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Component")),
        Column(tr("Chance of weak parts today"), Format.PERCENT),
        text_column(tr("Replace the next part after")),
        Column(tr("Number of systems")),
        Column(tr("Cost per system"), Format.MONEY),
        Column(tr("Saving for all systems"), Format.MONEY),
        Column(tr("A conclusive test is worth at most"), Format.MONEY),
    ]
    rows: list[list[Value]] = [
        [
            each.case.component.name,
            each.case.belief,
            duration(each.next_age, each.case.component) if each.next_age else tr("a failure"),
            each.case.component.systems,
            each.costs[each.recommended],
            each.saving,
            each.value_of_test,
        ]
        for each in analyses
    ]
    note = tr("The age holds for what you know today. Run the study again as records come in.")
    return Table(tr("Advice"), columns, rows, note)


def _running_parts(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Component")),
        text_column(tr("System")),
        Column(tr("Age (periods)")),
        text_column(tr("Advice")),
        Column(tr("Cost until retirement"), Format.MONEY),
    ]
    rows: list[list[Value]] = [
        [
            each.case.component.name,
            part.record.system,
            part.record.age,
            tr("Replace now") if part.replace_now else tr("Keep running"),
            part.cost,
        ]
        for each in analyses
        for part in sorted(each.running, key=lambda part: (not part.replace_now, -part.record.age))
    ]
    note = tr("The cost is that of the system if, from today, it learns from its own parts only.")
    return Table(tr("Running parts"), columns, rows, note)


def _policies(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Component")),
        text_column(tr("Policy")),
        Column(tr("Cost per system"), Format.MONEY),
        Column(tr("More than the best"), Format.MONEY),
        Column(tr("As a share of the best"), Format.PERCENT),
        text_column(tr("Remark")),
    ]
    rows: list[list[Value]] = []
    for each in analyses:
        best = min((cost for key, cost in each.costs.items() if key != "known"), key=mean_of)
        for policy, cost in each.costs.items():
            share = difference(cost, best, 1 / mean_of(best)) if mean_of(best) > 1e-12 else None
            rows.append(
                [
                    each.case.component.name,
                    policy_label(policy),
                    cost,
                    difference(cost, best),
                    share,
                    _remark(each, policy),
                ]
            )
    note = tr("Expected costs until retirement, for a system that starts with a new part today.")
    return Table(tr("Policies"), columns, rows, note)


def _remark(analysis: Analysis, policy: str) -> str:
    if policy in analysis.thresholds:
        level = formats.percent(analysis.thresholds[policy])
        return tr("Best found: until the chance of weak parts is {chance}", chance=level)
    if policy == analysis.recommended:
        return tr("Recommended")
    return tr("No policy can cost less") if policy == "known" else ""


def _fleet_sizes(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Component")),
        Column(tr("Systems that share records")),
        Column(tr("Cost per system"), Format.MONEY),
        Column(tr("Share of the possible saving"), Format.PERCENT, 0),
    ]
    rows: list[list[Value]] = [
        [each.case.component.name, systems, cost, each.pooling_share(systems)]
        for each in analyses
        if len(each.fleet_costs) > 1
        for systems, cost in each.fleet_costs.items()
    ]
    note = tr("The possible saving is what a system on its own would save by knowing the quality.")
    return Table(tr("Sharing records"), columns, rows, note)


def _learning(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Component")),
        text_column(tr("Policy")),
        text_column(tr("If you really have")),
        Column(tr("Chance to find out before retirement"), Format.PERCENT),
        Column(tr("Mean time to find out (periods)"), digits=1),
    ]
    rows: list[list[Value]] = [
        [
            each.case.component.name,
            policy_label(policy),
            quality_label(quality),
            learning.share_settled,
            learning.periods_to_settle,
        ]
        for each in analyses
        for policy, by_quality in each.learning.items()
        for quality, learning in by_quality.items()
    ]
    note = tr("Simulated. Finding out means becoming 99% sure of the true quality.")
    return Table(tr("How soon you know"), columns, rows, note)
