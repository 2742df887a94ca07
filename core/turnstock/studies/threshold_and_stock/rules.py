"""The rules that both simulators follow."""

from turnstock.common.compiled import also_compiled
from turnstock.studies.threshold_and_stock.model import Fleet, Trial

# Ten periods of 0.1 wear must reach a level of 1, whatever the rounding.
_ROUNDING = 1 - 1e-11


@also_compiled
def has_reached(wear: float, level: float) -> bool:
    return wear >= level * _ROUNDING


@also_compiled
def failure_level(fleet: Fleet, wear: float, exponential: float) -> float:
    """The wear at which a unit fails, given that it has survived `wear`, from an Exp(1) draw."""
    scale, shape = fleet.failure_scale, fleet.failure_shape
    if shape == 0:
        return scale
    if wear > scale:  # the same formula, arranged so that the power cannot overflow
        return float(wear * (1 + exponential * (scale / wear) ** shape) ** (1 / shape))
    return float(scale * ((wear / scale) ** shape + exponential) ** (1 / shape))


@also_compiled
def quantity_to_order(fleet: Fleet, trial: Trial, stock: int, on_order: int, waiting: int) -> int:
    """The (s, nQ) rule when orders may overlap; otherwise one batch, when none is on its way."""
    if not fleet.overlapping_orders:
        return trial.order_quantity if stock <= trial.reorder_level and on_order == 0 else 0
    shortfall = trial.reorder_level - (stock + on_order - waiting)
    return (shortfall // trial.order_quantity + 1) * trial.order_quantity if shortfall >= 0 else 0
