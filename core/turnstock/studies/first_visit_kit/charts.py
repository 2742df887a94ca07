"""The charts for one fault code."""

from turnstock.common.language import tr
from turnstock.common.report import BarChart, Chart, Column, Format, Layer, Marker, Series, XYChart
from turnstock.studies.first_visit_kit.assessment import Assessment
from turnstock.studies.first_visit_kit.tables import cost_column, named_kits


def charts_of(assessment: Assessment) -> list[Chart]:
    charts: list[Chart] = [_stacked_costs(assessment), _cost_by_kit_size(assessment)]
    return [*charts, _cost_by_target(assessment)] if assessment.steps else charts


def _title(assessment: Assessment, subject: str) -> str:
    return f"{assessment.job.fault.fault_code}: {subject}"


def _stacked_costs(assessment: Assessment) -> BarChart:
    kits = dict(named_kits(assessment))
    layers = [
        Layer(tr("Shipping the kit"), [score.shipping for score in kits.values()]),
        Layer(tr("Unused parts"), [score.unused_parts for score in kits.values()]),
        Layer(tr("Second visits"), [score.second_visits for score in kits.values()]),
    ]
    return BarChart(_title(assessment, tr("where the money goes")), cost_column(), [*kits], layers)


def _cost_by_kit_size(assessment: Assessment) -> XYChart:
    costs = [score.cost for score in assessment.top_kits]
    name, advice = next(named_kits(assessment))
    return XYChart(
        _title(assessment, tr("sending the likeliest parts")),
        Column(tr("Number of parts sent"), digits=0),
        cost_column(),
        [Series(tr("The likeliest parts"), list(range(len(costs))), costs, "bars")],
        [Marker(name, y=advice.cost)],
    )


def _cost_by_target(assessment: Assessment) -> XYChart:
    reaches = [step.fix_chance for step in assessment.steps]
    costs = [step.cost for step in assessment.steps]
    name = tr("Best kit") if assessment.steps_proven else tr("Best found")
    target = assessment.job.target
    return XYChart(
        _title(assessment, tr("what a higher target costs")),
        Column(tr("First-visit fix target"), Format.PERCENT),
        cost_column(),
        [
            Series(name, [0.0, *reaches], [*costs, costs[-1]], "steps", colour=0),
            Series(tr("A kit in the table Kit by target"), reaches, costs, "points", colour=0),
        ],
        [Marker(tr("Your target"), x=target)] if target else [],
    )
