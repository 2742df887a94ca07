"""SplitMix64, for random numbers that compiled code can place, as numpy's generators cannot."""

import numpy as np

from turnstock.common.compiled import also_compiled

STEP = np.uint64(0x9E3779B97F4A7C15)  # from one word of a sequence to the next


@also_compiled
def scramble(word: np.uint64) -> np.uint64:
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))
