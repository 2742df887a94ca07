"""Rules that span the sheets."""

from collections import Counter
from collections.abc import Iterator

from turnstock.common import formats
from turnstock.common.errors import Problem
from turnstock.common.language import tr
from turnstock.common.sheets import Inputs
from turnstock.studies.threshold_and_stock.inputs import INSTALLED, PARTS
from turnstock.studies.threshold_and_stock.limits import too_much_work
from turnstock.studies.threshold_and_stock.model import cases_of


def check(inputs: Inputs) -> Iterator[Problem]:
    if not inputs.rows(PARTS):
        yield Problem(tr("Enter at least one part."), sheet=PARTS.name)
    yield from _installed_problems(inputs)
    for record, case in enumerate(cases_of(inputs)):
        if message := too_much_work(case):
            yield Problem(message, "horizon", PARTS.name, record)


def _installed_problems(inputs: Inputs) -> Iterator[Problem]:
    parts = {part.name: part for part in inputs.rows(PARTS)}
    for record, unit in enumerate(inputs.rows(INSTALLED)):
        part = parts.get(unit.part)
        if part is None:
            message = tr(
                "The part “{part}” is not on the sheet {sheet}.",
                part=unit.part,
                sheet=tr(PARTS.name),
            )
            yield Problem(message, "part", INSTALLED.name, record)
        elif part.failure_shape is None and unit.wear_now >= part.failure_scale:
            message = tr(
                "Wear now must be below {limit}, the wear at which this part always fails.",
                limit=formats.number(part.failure_scale),
            )
            yield Problem(message, "wear_now", INSTALLED.name, record)
    listed = Counter(unit.part for unit in inputs.rows(INSTALLED))
    for record, part in enumerate(inputs.rows(PARTS)):
        if listed[part.name] not in (0, part.installed):
            message = tr(
                "Units installed is {installed}, but the sheet {sheet} lists {listed} for this "
                "part. List all of them, or none.",
                installed=formats.number(part.installed),
                sheet=tr(INSTALLED.name),
                listed=formats.number(listed[part.name]),
            )
            yield Problem(message, "installed", PARTS.name, record)
