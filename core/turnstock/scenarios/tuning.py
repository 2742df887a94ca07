"""Tune the look-ahead policy for one part, by simulation."""

from dataclasses import replace
from datetime import date
from functools import partial

from turnstock.common.progress import Progress
from turnstock.model.settings import Settings
from turnstock.model.state import Case
from turnstock.policies.look_ahead.policy import look_ahead_policy
from turnstock.policies.look_ahead.tuning import Tuning, default_tuning
from turnstock.scenarios.patterns import draw_patterns
from turnstock.scenarios.simulation import run_policies

_PURPOSE = 1
_PATTERNS = 25


def tune(settings: Settings, progress: Progress | None = None, cores: int | None = None) -> Tuning:
    """The constants with the lowest simulated cost."""
    case = Case.fresh(settings, settings.project_start or date(2001, 1, 1))
    tunings = {str(x): replace(default_tuning(settings), discount=x) for x in (0.7, 0.8, 0.9)}
    policies = {name: partial(look_ahead_policy, case, tuning) for name, tuning in tunings.items()}
    blocks = draw_patterns(case, _PATTERNS, 0, purpose=_PURPOSE)
    outcomes = run_policies(case, policies, blocks, _PATTERNS, progress, cores=cores)
    best = min(outcomes, key=lambda name: outcomes[name].cost.mean)
    unplanned, project = outcomes[best].service_unplanned.mean, outcomes[best].service_project.mean
    return replace(
        tunings[best],
        tuned=True,
        service_unplanned=unplanned,
        service_project=project,
        meets_minimum=unplanned >= (settings.minimum_service_unplanned or 0)
        and project >= (settings.minimum_service_project or 0),
    )
