"""Any plan at all that keeps the limits, for when they are too tight for the quicker methods."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from turnstock.studies.long_term_plan.line import Asset, Line, Plan

_SOLVER_SECONDS = 3.0  # it cannot be cancelled
_PROVEN_INFEASIBLE = 2


def any_plan(line: Line) -> tuple[Plan | None, bool]:
    """A plan whatever it costs, or None; and whether it is proven that there is none.

    The integer programme has a yes or no for each type and week.
    """
    windows = sparse.block_diag([_windows(line, asset) for asset in line.assets], format="csr")
    hours = sparse.hstack([asset.row.hours * sparse.eye_array(line.weeks) for asset in line.assets])
    result = milp(
        np.zeros(len(line.assets) * line.weeks),
        constraints=[
            LinearConstraint(windows, lb=1),
            LinearConstraint(hours, ub=line.hours_allowed),
        ],
        integrality=1,
        bounds=Bounds(0, np.tile(~line.closed, len(line.assets))),
        options={"time_limit": _SOLVER_SECONDS},
    )
    if result.x is None:
        return None, result.status == _PROVEN_INFEASIBLE
    jobs = result.x.reshape(-1, line.weeks) > 0.5
    return tuple(tuple(np.flatnonzero(weeks).tolist()) for weeks in jobs), False


def _windows(line: Line, asset: Asset) -> sparse.csr_array:
    """A row for each stretch of weeks in which the type needs a job."""
    first, later = line.longest_waits(asset)
    weeks = np.arange(line.weeks)
    starts = np.arange(1, line.weeks - later + 1)[:, None]
    rows = (starts <= weeks) & (weeks < starts + later)
    if first < line.weeks:
        rows = np.vstack([weeks <= first, rows])
    return sparse.csr_array(rows.astype(np.float64))
