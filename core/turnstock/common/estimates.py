"""A simulated figure with its uncertainty."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from turnstock.common.arrays import Floats

NORMAL_95 = 1.96


@dataclass(frozen=True)
class Estimate:
    mean: float
    standard_error: float

    @classmethod
    def of(cls, samples: Floats) -> Estimate:
        """The mean of independent samples. For a paired difference, pass `a - b`."""
        count = len(samples)
        spread = float(samples.std(ddof=1)) if count > 1 else 0.0
        return cls(float(samples.mean()), spread / math.sqrt(count))

    @property
    def margin(self) -> float:
        """Half the width of the 95% interval."""
        return NORMAL_95 * self.standard_error

    @property
    def low(self) -> float:
        return self.mean - self.margin

    @property
    def high(self) -> float:
        return self.mean + self.margin

    @property
    def is_clear(self) -> bool:
        """Whether the 95% interval leaves out zero."""
        return abs(self.mean) > self.margin
