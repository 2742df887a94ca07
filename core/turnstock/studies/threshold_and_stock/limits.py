"""How much one study may simulate."""

import math

from turnstock.common import formats
from turnstock.common.language import tr
from turnstock.studies.threshold_and_stock.inputs import MOST_PERIODS
from turnstock.studies.threshold_and_stock.model import Case

MOST_LIVES_PER_RUN = 250_000
MOST_LIVES_IN_ALL = 100_000_000


def too_much_work(case: Case) -> str:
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
