from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from tests.studies.long_term_plan.cases import base_inputs, reference
from turnstock.studies.long_term_plan.curves import Curve, best_interval
from turnstock.studies.long_term_plan.fitting import fit_curve, group_rates
from turnstock.studies.long_term_plan.inputs import HISTORY, HistoryRecord
from turnstock.studies.long_term_plan.observations import Observations, observe

BINS = Observations(*np.array([list(row.values()) for row in reference("failure_bins")], float).T)


@pytest.mark.parametrize("method", ["likelihood", "least_squares"])
def test_reference_bins_give_the_known_interval(method):
    fit = fit_curve(BINS, "gompertz", method)
    assert best_interval(fit.curve, 6, 2) == pytest.approx(66.1, abs=0.5)
    assert fit.explained_variance > max(
        0.999, fit_curve(BINS, "weibull", method).explained_variance
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "truth",
    [Curve("gompertz", -2, -0.2, 2, 0.016), Curve("weibull", 0.3, 0.4, 0.0002, 2.3, 0.01)],
    ids=lambda curve: curve.model,
)
def test_fit_to_noisy_counts_is_at_least_as_likely_as_the_truth(truth, seed):
    counts = np.random.default_rng(seed).poisson(group_rates(truth, BINS) * BINS.unit_weeks)
    observed = replace(BINS, failures=counts.astype(float))

    def log_likelihood(curve):
        expected = group_rates(curve, observed) * observed.unit_weeks
        return (counts * np.log(expected) - expected).sum()

    fitted = fit_curve(observed, truth.model).curve
    assert log_likelihood(fitted) >= log_likelihood(truth)
    assert best_interval(fitted, 6, 2) == pytest.approx(best_interval(truth, 6, 2), rel=0.1)


def test_history_worked_on_paper():
    """A runs cycles of 21 and 14 (open) days; B one open cycle of 7. Groups are two weeks wide."""
    jobs = [
        ("A", 21, "preventive"),
        ("A", 21, "corrective"),  # on the day of a service: age 21 days
        ("A", -5, "corrective"),  # before the first service
        ("A", 0, "preventive"),
        ("A", 14, "corrective"),
        ("A", 24, "corrective"),
        ("B", 28, "preventive"),
        ("B", 35, "corrective"),
        ("B", 30, None),
        (None, 30, "corrective"),
    ]
    history = [
        HistoryRecord(
            asset_id=asset, type="Type 1", date=date(2020, 1, 1) + timedelta(day), kind=kind
        )
        for asset, day, kind in jobs
    ]
    observed = observe(base_inputs(bin_width=2).replacing(HISTORY, history), "Type 1")
    assert observed.age_from.tolist() == [0, 2]
    assert observed.age_to.tolist() == [2, 3]
    assert observed.unit_weeks.tolist() == [5, 1]
    assert observed.failures.tolist() == [3, 1]
    assert observed.dropped_rows == 3

    cut_short = base_inputs(bin_width=2, history_end=date(2020, 1, 15)).replacing(HISTORY, history)
    observed = observe(cut_short, "Type 1")
    assert (observed.unit_weeks.tolist(), observed.failures.tolist()) == ([2], [1])
