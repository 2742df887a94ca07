"""Rules across sheets, and the limits on how much one study may simulate."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from turnstock.common import formats
from turnstock.common.errors import Problem
from turnstock.common.language import tr
from turnstock.common.sheets import Inputs
from turnstock.studies.threshold_and_stock.inputs import INSTALLED, MOST_PERIODS, PARTS, SETTINGS
from turnstock.studies.threshold_and_stock.model import Case, case_of

MOST_LIVES_PER_RUN = 250_000
MOST_LIVES_IN_ALL = 100_000_000


def cases_of(inputs: Inputs) -> list[Case]:
    wear_now = defaultdict(list)
    for unit in inputs.rows(INSTALLED):
        wear_now[unit.part].append(unit.wear_now)
    settings = inputs.settings(SETTINGS)
    return [case_of(part, settings, wear_now[part.name]) for part in inputs.rows(PARTS)]


def check(inputs: Inputs) -> Iterator[Problem]:
    if not inputs.rows(PARTS):
        yield Problem(tr("Enter at least one part."), sheet=PARTS.name)
    yield from _installed_problems(inputs)
    for record, case in enumerate(cases_of(inputs)):
        if message := _too_much_work(case):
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


def _too_much_work(case: Case) -> str:
    if case.horizon > MOST_PERIODS:
        return tr(
            "Twice this part's average life is {periods} periods; the limit is {limit}. Enter "
            "the periods to simulate, or count in longer periods.",
            periods=formats.number(case.horizon),
            limit=formats.number(MOST_PERIODS),
        )
    must_try = (case.part.current_threshold, case.settings.highest_threshold)
    return too_many_lives(case, min(threshold or math.inf for threshold in must_try))


def too_many_lives(case: Case, threshold: float) -> str:
    """Why the final runs with this threshold would take too long, or nothing."""
    lives = case.lives_per_run(threshold)
    limit = min(MOST_LIVES_PER_RUN, MOST_LIVES_IN_ALL / case.final_runs)
    if lives <= limit:
        return ""
    return tr(
        "One run would replace about {lives} units; with {runs} runs the limit is {limit}. "
        "Simulate fewer periods, or ask for fewer runs.",
        lives=formats.number(lives, 0),
        runs=formats.number(case.final_runs),
        limit=formats.number(limit, 0),
    )
