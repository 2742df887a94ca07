"""Random streams of one word each (SplitMix64), so every part and site can have its own."""

import math

import numpy as np

from turnstock.common.compiled import also_compiled
from turnstock.studies.splitmix import STEP, scramble


@also_compiled
def branch(stream: np.uint64, number: int) -> np.uint64:
    """A new stream, unrelated to `stream` and to its branches with other numbers."""
    return scramble(scramble(stream) ^ (np.uint64(number + 1) * STEP))


@also_compiled
def uniform(stream: np.uint64) -> tuple[float, np.uint64]:
    """A draw from [0, 1), and the stream after it."""
    stream += STEP
    return float(scramble(stream) >> np.uint64(11)) * 2.0**-53, stream


@also_compiled
def exponential(stream: np.uint64) -> tuple[float, np.uint64]:
    """A draw with mean 1, and the stream after it."""
    draw, stream = uniform(stream)
    return -math.log(1.0 - draw), stream
