"""Figures for the toilet-module case of Konings (2017)."""

from tests.support.cases import PUBLISHED

# From the thesis, over 50 patterns: total cost, and service for defects and for the project.
THESIS = dict(
    zip(
        PUBLISHED,
        [
            (6049, 100, 99.1),
            (6123, 98.0, 99.2),
            (7199, 100, 70.0),
            (7527, 78.9, 84.2),
            (6847, 100, 100),
            (6578, 92.0, 88.3),
        ],
        strict=True,
    )
)
# From an implementation other than this one, over 20,000 patterns: mean and standard error.
MEAN_COSTS = {
    kind: dict(zip(PUBLISHED, costs, strict=True))
    for kind, costs in {
        "steady": [(6228, 9), (6499, 8), (9580, 51), (9220, 53), (8156, 7), (7409, 39)],
        "bursty": [(11462, 41), (11336, 42), (24791, 136), (24717, 150), (11342, 42), (18457, 110)],
    }.items()
}
