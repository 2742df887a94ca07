"""Fitting failure curves to the failures observed per age group."""

import itertools

import numpy as np
from scipy.optimize import least_squares, nnls
from scipy.special import kl_div

from turnstock.common.arrays import Floats
from turnstock.studies.long_term_plan.curves import Curve
from turnstock.studies.long_term_plan.observations import Observations
from turnstock.studies.long_term_plan.solution import Fit

# The search works on ages as a share of the oldest one and on rates as a share of the mean one,
# so the same starts and bounds suit any records. Its point is (log of early size, log of early
# shape, log of wear size, log of wear shape, steady rate).
_STARTING_SHAPES = {
    "gompertz": ((3.0, 10.0, 30.0, 90.0), (0.3, 1.0, 2.5, 6.0)),
    "weibull": ((0.1, 0.3, 0.6, 0.9), (1.5, 2.2, 3.5, 6.0)),
}
_SHAPE_BOUNDS = {"gompertz": ((0.1, 500.0), (0.01, 15.0)), "weibull": ((0.01, 0.99), (1.01, 12.0))}
_SIZE_BOUNDS = (1e-9, 1e5)
_STARTS_REFINED = 4


def fit_curve(observed: Observations, model: str, method: str = "likelihood") -> Fit:
    """The curve with the greatest Poisson likelihood, or the least squared error in the rates."""
    mean_rate = observed.failures.sum() / observed.unit_weeks.sum()

    def residuals(point: Floats) -> Floats:
        rates = group_rates(_curve_at(point, model, observed.oldest_age, mean_rate), observed)
        if method == "least_squares":
            return np.asarray((rates - observed.rates) / mean_rate)
        expected = np.maximum(rates * observed.unit_weeks, 1e-300)
        deviance = 2 * np.maximum(kl_div(observed.failures, expected), 0)
        return np.asarray(np.sign(expected - observed.failures) * np.sqrt(deviance))

    early_bounds, wear_bounds = _SHAPE_BOUNDS[model]
    bounds = np.vstack([np.log([_SIZE_BOUNDS, early_bounds, _SIZE_BOUNDS, wear_bounds]), [0, 1e3]])
    starts = [
        np.clip(_start(observed, model, *shapes, mean_rate), *bounds.T)
        for shapes in itertools.product(*_STARTING_SHAPES[model])
    ]
    starts.sort(key=lambda point: float(np.square(residuals(point)).sum()))
    results = [
        least_squares(residuals, start, bounds=bounds.T, max_nfev=100)
        for start in starts[:_STARTS_REFINED]
    ]
    best = min(results, key=lambda result: result.cost)
    curve = _curve_at(best.x, model, observed.oldest_age, mean_rate)
    return Fit(curve, explained_variance(curve, observed))


def group_rates(curve: Curve, observed: Observations) -> Floats:
    """The curve's mean failures per unit per week in each age group."""
    failures = curve.failures_between(observed.age_from, observed.age_to)
    return failures / (observed.age_to - observed.age_from)


def explained_variance(curve: Curve, observed: Observations) -> float:
    spread = np.square(observed.rates - observed.rates.mean()).sum()
    error = np.square(observed.rates - group_rates(curve, observed)).sum()
    return float(1 - error / spread) if spread > 1e-24 else 0.0


def _curve_at(point: Floats, model: str, oldest_age: float, mean_rate: float) -> Curve:
    early_size, early_shape, wear_size, wear_shape = np.exp(point[:4]).tolist()
    scale, steady_rate = float(mean_rate * oldest_age), float(point[4] * mean_rate)
    if model == "gompertz":
        early = (-early_size * scale, -early_shape / oldest_age)
        wear = (wear_size * scale, wear_shape / oldest_age)
    else:
        early = (early_size * scale / oldest_age**early_shape, early_shape)
        wear = (wear_size * scale / oldest_age**wear_shape, wear_shape)
    return Curve(model, *early, *wear, steady_rate)


def _start(
    observed: Observations, model: str, early_shape: float, wear_shape: float, mean_rate: float
) -> Floats:
    """With the shapes fixed the curve is linear in its sizes, which have a direct solution."""

    def point(sizes: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.append(np.log([sizes[0], early_shape, sizes[1], wear_shape]), sizes[2])

    terms = np.column_stack(
        [
            group_rates(_curve_at(point(alone), model, observed.oldest_age, mean_rate), observed)
            for alone in np.eye(3)
        ]
    )
    weights = np.sqrt(observed.unit_weeks / observed.unit_weeks.sum()) / mean_rate
    sizes, _ = nnls(terms * weights[:, None], observed.rates * weights, maxiter=100)
    # A size of 0 has no logarithm, and one near it gives the search no slope.
    return point(np.maximum(sizes, 0.01 * mean_rate / terms.mean(axis=0)))
