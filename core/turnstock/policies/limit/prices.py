"""What a unit of a shop's limit is worth: over a whole week, and when kept for its later days.

Orders that pay are taken to turn up at random, at the rate that the parts' appetites give for
each price. The mth unit is then worth what the mth best of those orders is expected to save.
"""

import math
from typing import NamedTuple

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.model.settings import Settings
from turnstock.model.weeks import usual_request_days
from turnstock.policies.limit.appetite import PRICES

_SPREADS_COVERED = 5


class Prices(NamedTuple):
    """In euros a unit, on top of its fee. The last week, and the last m, hold for any more."""

    usual: Floats  # [week]: what a part's look-ahead expects to pay on other days
    reserves: Floats  # [week, its later request days, m]: what the mth unit left must save today

    @classmethod
    def flat(cls, price: float = 0.0) -> Prices:
        """For a part that does not see what the others ask."""
        return cls(np.array([price], np.float64), np.full((1, 7, 1), float(price)))


def shop_prices(settings: Settings, appetites: Floats) -> Prices:
    """For the shop of a part with these settings, from all its parts' appetite by [week, price]."""
    limit, highest = settings.expedite_limit, appetites.max()
    if not limit or not highest:
        return Prices.flat()
    count = min(limit, math.ceil(highest + _SPREADS_COVERED * (math.sqrt(highest) + 1)))
    shares = np.minimum(np.arange(7) / usual_request_days(settings), 1.0)
    usual, reserves = np.zeros(len(appetites)), np.zeros((len(appetites), 7, count + 2))
    for week, weekly in enumerate(appetites):
        usual[week] = _worths(weekly, count)[-1] if count == limit else 0.0
        reserves[week, :, 1:-1] = [_worths(weekly * share, count) for share in shares]
    return Prices(usual.round(2), reserves.round(2))


def _worths(orders: Floats, count: int) -> Floats:
    """Of the best, second best… order, if on average `orders` save more than each of PRICES."""
    counts = np.arange(count)[:, None]
    factorials = np.log(np.maximum(counts, 1)).cumsum(axis=0)
    chances = np.exp(counts * np.log(np.maximum(orders, 1e-300)) - orders - factorials)
    exceeds = (1 - chances.cumsum(axis=0)).clip(0)
    worths: Floats = (exceeds[:, 1:] + exceeds[:, :-1]) / 2 @ np.diff(PRICES)
    return worths
