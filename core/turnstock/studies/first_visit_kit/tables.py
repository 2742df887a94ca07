"""The study's tables. Each holds all fault codes."""

from collections.abc import Iterator, Sequence

from turnstock.common.language import tr, trn
from turnstock.common.report import Column, Format, Table, Value
from turnstock.studies.first_visit_kit.analysis import Analysis
from turnstock.studies.first_visit_kit.jobs import Job
from turnstock.studies.first_visit_kit.model import Score
from turnstock.studies.first_visit_kit.rules import likeliest_first
from turnstock.studies.shared import text_column


def tables_of(analyses: Sequence[Analysis]) -> list[Table]:
    makers = (_kits, _pick_list, _breakdown, _part_by_part, _simple_rules, _targets)
    return [table for make in makers if (table := make(analyses)).rows]


def _money(label: str) -> Column:
    return Column(label, Format.MONEY, 2)


def cost_column() -> Column:
    return _money(tr("Cost per job"))


def _fix_column() -> Column:
    return Column(tr("Fixed at the first visit"), Format.PERCENT)


def listed(job: Job, score: Score) -> str:
    return "; ".join(job.names(score.kit)) or tr("no parts")


def named_kits(analysis: Analysis) -> Iterator[tuple[str, Score]]:
    if solution := analysis.solution:
        yield tr("Best kit") if solution.proven else tr("Best found"), solution.best
    yield tr("Today’s kit"), analysis.current


def _kits(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Fault code")),
        text_column(tr("Kit")),
        text_column(tr("Parts")),
        _fix_column(),
        Column(tr("First-visit fix target"), Format.PERCENT),
        cost_column(),
        _money(tr("Saving per job over today")),
    ]
    rows: list[list[Value]] = [
        [
            each.job.fault.fault_code,
            name,
            listed(each.job, score),
            score.fix_chance,
            each.job.fault.first_visit_target,
            score.cost,
            None if score is each.current else each.current.cost - score.cost,
        ]
        for each in analyses
        for name, score in named_kits(each)
    ]
    return Table(tr("Kits"), columns, rows)


def _pick_list(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Fault code")),
        text_column(tr("Part")),
        Column(tr("Chance needed"), Format.PERCENT),
    ]
    rows: list[list[Value]] = [
        [each.job.fault.fault_code, name, float(each.job.problem.demand.chances[part])]
        for each in analyses
        for part, name in enumerate(each.job.parts)
        if each.advice.kit[part]
    ]
    return Table(tr("Pick list"), columns, rows, tr("Send one unit of each."))


def _breakdown(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Fault code")),
        text_column(tr("Kit")),
        _money(tr("Shipping the kit")),
        _money(tr("Unused parts")),
        _money(tr("Second visits")),
        cost_column(),
        _money(tr("First visit and picking the parts used")),
        _money(tr("Full bill per job")),
    ]
    rows: list[list[Value]] = []
    for each in analyses:
        unavoidable = each.job.problem.unavoidable_cost
        for name, score in named_kits(each):
            elements = (score.shipping, score.unused_parts, score.second_visits)
            totals = (score.cost, unavoidable, score.cost + unavoidable)
            rows.append([each.job.fault.fault_code, name, *elements, *totals])
    return Table(tr("Cost breakdown"), columns, rows, tr("Averages per job."))


def _part_by_part(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Fault code")),
        text_column(tr("Part")),
        Column(tr("Chance needed"), Format.PERCENT),
        text_column(tr("Change")),
        _money(tr("Extra cost per job")),
        _fix_column(),
        text_column(tr("Meets the target")),
    ]
    rows: list[list[Value]] = []
    for each in analyses:
        job = each.job
        for part in likeliest_first(job.problem).tolist():
            changed = each.toggles[part]
            rows.append(
                [
                    job.fault.fault_code,
                    job.parts[part],
                    float(job.problem.demand.chances[part]),
                    tr("leave it out") if each.advice.kit[part] else tr("add it"),
                    changed.cost - each.advice.cost,
                    changed.fix_chance,
                    changed.meets(job.target) if job.target else None,
                ]
            )
    note = tr("What happens if you add one part to the kit, or leave one out.")
    return Table(tr("Part by part"), columns, rows, note)


def excess(score: Score, reference: Score) -> float | None:
    return score.cost / reference.cost - 1 if reference.cost > 1e-9 else None


def _simple_rules(analyses: Sequence[Analysis]) -> Table:
    searched = analyses[0].solution is not None
    columns = [
        text_column(tr("Fault code")),
        text_column(tr("Rule")),
        cost_column(),
        Column(
            tr("Dearer than the recommended kit") if searched else tr("Dearer than today’s kit"),
            Format.PERCENT,
        ),
        _fix_column(),
        text_column(tr("Meets the target")),
    ]
    rows: list[list[Value]] = [
        [
            each.job.fault.fault_code,
            trn("Send the likeliest part", "Send the {n} likeliest parts", size)
            if size
            else tr("Send nothing"),
            score.cost,
            excess(score, each.advice),
            score.fix_chance,
            score.meets(each.job.target) if each.job.target else None,
        ]
        for each in analyses
        for size, score in enumerate(each.top_kits)
    ]
    return Table(tr("Simple rules"), columns, rows)


def _targets(analyses: Sequence[Analysis]) -> Table:
    columns = [
        text_column(tr("Fault code")),
        Column(tr("For a target up to"), Format.PERCENT, 2),
        cost_column(),
        text_column(tr("Parts")),
        text_column(tr("Proven cheapest")),
    ]
    rows: list[list[Value]] = [
        [
            each.job.fault.fault_code,
            step.fix_chance,
            step.cost,
            listed(each.job, step),
            each.steps_proven
            or bool(each.solution and each.solution.proven and step is each.advice),
        ]
        for each in analyses
        for step in each.steps
    ]
    note = tr(
        "The kit to send as the target rises. A kit that is not proven is the best found by a "
        "quick rule; enter its target for the fault code to have it searched in full."
    )
    return Table(tr("Kit by target"), columns, rows, note)
