"""In which weeks to service each asset type, so that jobs share track possessions."""

from collections.abc import Iterable

from turnstock.common.errors import Problem, refuse
from turnstock.common.language import N_, tr
from turnstock.common.progress import Progress
from turnstock.common.report import Report
from turnstock.common.sheets import Inputs
from turnstock.studies.frame import Study
from turnstock.studies.long_term_plan.example import example
from turnstock.studies.long_term_plan.inputs import SHEETS


def _check(inputs: Inputs) -> Iterable[Problem]:
    from turnstock.studies.long_term_plan.checks import check

    return check(inputs)


def _run(inputs: Inputs, evaluate_only: bool, progress: Progress) -> Report:
    from turnstock.studies.long_term_plan.comparison import Comparison
    from turnstock.studies.long_term_plan.reporting import report_on
    from turnstock.studies.long_term_plan.solving import solve

    comparison = Comparison.of(inputs, solve(inputs, evaluate_only, progress))
    return report_on(tr(STUDY.title), inputs, comparison)


def _move(inputs: Inputs, report: Report, key: str, position: float) -> tuple[Inputs, Report]:
    from turnstock.studies.long_term_plan.moving import move

    refuse(_check(inputs))
    return move(tr(STUDY.title), inputs, report, key, position)


STUDY = Study(
    kind="long-term-plan",
    title=N_("Long-term maintenance plan"),
    question=N_(
        "In which weeks should we service each kind of asset, so that failures, services and "
        "track possessions together cost least?"
    ),
    assumptions=(
        N_("All units of an asset type are serviced together, at the start of a week."),
        N_("A service makes a unit as good as new. Repairing a failure leaves its age as it was."),
        N_("Jobs in the same week share one possession. Repairs need none."),
        N_("Costs are expected values at today's prices, without interest."),
    ),
    source=N_(
        "M. Giltaij (2018), Optimizing Long-Term Planning of Railway Maintenance, master's "
        "thesis, Delft University of Technology."
    ),
    sheets=SHEETS,
    example=example,
    example_note=N_(
        "Five years of work on a made-up line with switches, insulated joints, overhead line and "
        "level crossings. The curve of the crossings is fitted to a made-up history."
    ),
    check=_check,
    run=_run,
    move=_move,
)
