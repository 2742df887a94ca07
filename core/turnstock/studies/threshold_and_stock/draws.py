"""Random numbers that are looked up by a key and a place, not drawn in turn.

A unit's wear can then be revealed in any order and still be the same wear, so a policy's result
never depends on which other policies are simulated with it.
"""

import math

import numpy as np

from turnstock.common.compiled import compiled_loop
from turnstock.studies.splitmix import STEP, scramble


@compiled_loop
def subkey(key: np.int64, place: int) -> np.int64:
    """Number `place` of the SplitMix64 sequence that starts at `key`."""
    return np.int64(scramble(np.uint64(key) + np.uint64(place + 1) * STEP))


@compiled_loop
def uniform(key: np.int64, place: int) -> float:
    """Strictly between 0 and 1."""
    return (float(subkey(key, place) & (2**52 - 1)) + 0.5) / 2**52


@compiled_loop
def exponential(key: np.int64, place: int) -> float:
    return -math.log(uniform(key, place))


@compiled_loop
def gamma(key: np.int64, shape: float) -> float:
    """Gamma with scale 1, by Marsaglia and Tsang's rejection method. It uses up the key."""
    factor = 1.0
    if shape < 1:
        factor = uniform(key, 0) ** (1 / shape)
        shape += 1
    centre = shape - 1 / 3
    place = 1
    while True:
        radius = math.sqrt(2 * exponential(key, place))
        normal = radius * math.cos(2 * math.pi * uniform(key, place + 1))
        step = normal / math.sqrt(9 * centre)
        if step > -1:
            growth = step * (3 + step * (3 + step))  # (1 + step)³ − 1, exact for a tiny step
            log_acceptance = normal * normal / 2 + centre * (math.log1p(growth) - growth)
            if -exponential(key, place + 2) < log_acceptance:
                return factor * centre * (1 + growth)
        place += 3


@compiled_loop
def symmetric_beta(key: np.int64, place: int, shape: float) -> float:
    """Beta(shape, shape), from the polar form of Student's t. It uses `place` and the next."""
    radius_squared = math.expm1(exponential(key, place) / shape)
    cosine = math.cos(math.pi * uniform(key, place + 1))
    return 0.5 + 0.5 * cosine / math.sqrt(1 / radius_squared + cosine * cosine)
