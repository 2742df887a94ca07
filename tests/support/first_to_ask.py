"""A shop that gives its weekly units to whichever part asks first, to measure ours against.

Each part follows the look-ahead, knows what is left of the week, and asks for its best orders
that fit. It keeps nothing for others, and expects no price. The turn to ask first goes round.
"""

import numpy as np

from turnstock.common.compiled import compiled
from turnstock.policies.limit.bids import BID, bidder_for, priced_policy
from turnstock.scenarios.shop.runs import _untraced, patterns_for
from turnstock.scenarios.simulator.engine import course_for, results_of
from turnstock.scenarios.simulator.patterns import days_of
from turnstock.scenarios.simulator.together import (
    _award,
    _bid_or_play,
    _first_morning,
    _listed,
    _take_and_play,
)


def first_to_ask(scenarios, run):
    """Each part's outcome, on the patterns of `simulate_shop`. They all start on one Monday."""
    cases, pieces = [one.case for one in scenarios], []
    days = np.array([days_of(case) for case in cases])
    drawn = [patterns_for(one, place, run, days[place]) for place, one in enumerate(scenarios)]
    for blocks in zip(*drawn, strict=True):
        courses = [course_for(case, block, 0) for case, block in zip(cases, blocks, strict=True)]
        bidders = [
            bidder_for(case, priced_policy("look-ahead", case, None, 0.0), len(course.orders))
            for case, course in zip(cases, courses, strict=True)
        ]
        bids = np.zeros(max(len(course.orders) for course in courses), BID)
        _play(_listed(courses), _listed(bidders), days, cases[0].settings.expedite_limit, bids)
        pieces.append([results_of(*pair)[0] for pair in zip(cases, courses, strict=True)])
    return list(map(_untraced, np.concatenate(pieces, axis=1), days, strict=True))


@compiled
def _play(courses, bidders, days, limit, bids):
    nothing_kept, left = np.zeros(1), 0
    for pattern in range(len(courses[0].totals)):
        mornings = [_first_morning(course) for course in courses]
        for day in range(days.max()):
            left = left if day % 7 else limit
            for turn in range(len(courses)):
                part = (turn + day + pattern) % len(courses)
                if day >= days[part]:
                    continue
                bidder, course, morning = bidders[part], courses[part], mornings[part]
                mornings[part], count, level, first = _bid_or_play(
                    bidder, course, pattern, morning, left, nothing_kept, bids, 0
                )
                if count:
                    left = _award(bids[:count], left, nothing_kept)
                    mornings[part] = _take_and_play(
                        bidder, course, pattern, morning, bids[:count], level, first
                    )
