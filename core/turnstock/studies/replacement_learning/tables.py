"""The tables of the report, each with all components."""

from collections.abc import Sequence

from turnstock.common import formats
from turnstock.common.language import N_, tr
from turnstock.common.report import Table
from turnstock.studies.replacement_learning.analysis import Analysis, difference, mean_of
from turnstock.studies.replacement_learning.wording import moment, policy_label, quality_label
from turnstock.studies.tables import Rows, money, number, share, table, tabulate, text


def tables_of(analyses: Sequence[Analysis]) -> list[Table]:
    declared = (_advice, _running_parts, _policies, _fleet_sizes, _learning)
    return tabulate(
        declared, analyses, lambda each: [text(tr("Component"), each.case.component.name)]
    )


@table(
    N_("Advice"),
    N_("The age holds for what you know today. Run the study again as records come in."),
)
def _advice(analysis: Analysis) -> Rows:
    component, age = analysis.case.component, analysis.next_age
    yield [
        share(tr("Chance of weak parts today"), analysis.case.belief),
        text(tr("Replace the next part after"), moment(age, component)),
        number(tr("Number of systems"), component.systems),
        money(tr("Cost per system"), analysis.costs[analysis.recommended]),
        money(tr("Saving for all systems"), analysis.saving),
        money(tr("A conclusive test is worth at most"), analysis.value_of_test),
    ]


@table(
    N_("Running parts"),
    N_("The cost is that of the system if, from today, it learns from its own parts only."),
)
def _running_parts(analysis: Analysis) -> Rows:
    for part in sorted(analysis.running, key=lambda part: (not part.replace_now, -part.record.age)):
        yield [
            text(tr("System"), part.record.system),
            number(tr("Age (periods)"), part.record.age),
            text(tr("Advice"), tr("Replace now") if part.replace_now else tr("Keep running")),
            money(tr("Cost until retirement"), part.cost),
        ]


@table(
    N_("Policies"),
    N_("Expected costs until retirement, for a system that starts with a new part today."),
)
def _policies(analysis: Analysis) -> Rows:
    best = min((cost for key, cost in analysis.costs.items() if key != "known"), key=mean_of)
    for policy, cost in analysis.costs.items():
        excess = difference(cost, best, 1 / mean_of(best)) if mean_of(best) > 1e-12 else None
        yield [
            text(tr("Policy"), policy_label(policy)),
            money(tr("Cost per system"), cost),
            money(tr("More than the best"), difference(cost, best)),
            share(tr("As a share of the best"), excess),
            text(tr("Remark"), _remark(analysis, policy)),
        ]


def _remark(analysis: Analysis, policy: str) -> str:
    if policy in analysis.thresholds:
        level = formats.percent(analysis.thresholds[policy])
        return tr("Best found: until the chance of weak parts is {chance}", chance=level)
    if policy == analysis.recommended:
        return tr("Recommended")
    return tr("No policy can cost less") if policy == "known" else ""


@table(
    N_("Sharing records"),
    N_("The possible saving is what a system on its own would save by knowing the quality."),
)
def _fleet_sizes(analysis: Analysis) -> Rows:
    if len(analysis.fleet_costs) == 1:
        return
    for systems, cost in analysis.fleet_costs.items():
        yield [
            number(tr("Systems that share records"), systems),
            money(tr("Cost per system"), cost),
            share(tr("Share of the possible saving"), analysis.pooling_share(systems), 0),
        ]


@table(
    N_("How soon you know"),
    N_("Simulated. Finding out means becoming 99% sure of the true quality."),
)
def _learning(analysis: Analysis) -> Rows:
    for policy, by_quality in analysis.learning.items():
        for quality, learning in by_quality.items():
            yield [
                text(tr("Policy"), policy_label(policy)),
                text(tr("If you really have"), quality_label(quality)),
                share(tr("Chance to find out before retirement"), learning.share_settled),
                number(tr("Mean time to find out (periods)"), learning.periods_to_settle, 1),
            ]
