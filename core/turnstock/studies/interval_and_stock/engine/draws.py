"""Random streams of one word each (SplitMix64), so every part and site can have its own."""

import math

import numpy as np

from turnstock.common.compiled import also_compiled

_STEP = np.uint64(0x9E3779B97F4A7C15)


@also_compiled
def _scramble(word: np.uint64) -> np.uint64:
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@also_compiled
def branch(stream: np.uint64, number: int) -> np.uint64:
    """A new stream, unrelated to `stream` and to its branches with other numbers."""
    return _scramble(_scramble(stream) ^ (np.uint64(number + 1) * _STEP))


@also_compiled
def uniform(stream: np.uint64) -> tuple[float, np.uint64]:
    """A draw from [0, 1), and the stream after it."""
    stream += _STEP
    return float(_scramble(stream) >> np.uint64(11)) * 2.0**-53, stream


@also_compiled
def exponential(stream: np.uint64) -> tuple[float, np.uint64]:
    """A draw with mean 1, and the stream after it."""
    draw, stream = uniform(stream)
    return -math.log(1.0 - draw), stream
