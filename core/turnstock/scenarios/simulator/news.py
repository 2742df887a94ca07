"""What a simulated depot hears about its roster as the days pass."""

from typing import NamedTuple

import numpy as np

from turnstock.common.arrays import Ints
from turnstock.common.compiled import also_compiled
from turnstock.model.ledger import NO_TRAIN, Ledger, Table
from turnstock.model.rules import NEVER, Rules, overdue_charge

JOB_MOVES = 0  # in place of a visit's new day: the train's job is planned for that visit
ITEM = np.dtype(
    [("heard", np.int32), ("train", np.int32), ("visit", np.int32), ("day", np.int32)], align=True
)


class News(NamedTuple):
    """The first two are what the first morning believes. They are empty if that is the plan."""

    visits: Ints  # [train, visit], padded with NEVER
    job_days: Ints  # [train]; NEVER for none
    items: Table  # [pattern, item], in the order in which they are heard, up to one that never is

    @classmethod
    def none(cls, patterns: int) -> News:
        return cls(np.zeros((0, 0), np.int64), np.zeros(0, np.int64), np.zeros((patterns, 0), ITEM))


def as_believed(start: Ledger, news: News) -> Ledger:
    if not len(news.job_days):
        return start
    trains, old = np.flatnonzero(news.job_days < NEVER), start.known
    named = np.zeros(len(trains), old.dtype)
    named["day"], named["train"], named["jobs"] = news.job_days[trains], trains, 1
    named["delayed"] = np.isin(trains, old["train"][old["delayed"]])
    known = np.concatenate([named, old[old["train"] == NO_TRAIN]]).astype(old.dtype)
    return start._replace(known=known, known_count=len(known), visits=news.visits)


def overdue_from_the_start(rules: Rules, start: Ledger, news: News) -> float:
    """Hearing charges only the change in a job's days past the end, so this is the rest."""
    rows = start.known[~start.known["delayed"]] if len(news.job_days) else []
    return sum(overdue_charge(rules, int(row["day"])) for row in rows)


@also_compiled
def hear(rules: Rules, morning: Ledger, items: Table, first: int) -> tuple[int, float]:
    """Take in today's items from `first` on. Returns the next, and the overdue cost added."""
    overdue = 0.0
    while items[first]["heard"] <= morning.day:
        item, first = items[first], first + 1
        visits, is_planned = morning.visits[item["train"]], item["day"] == JOB_MOVES
        old = visits[item["visit"]]
        new = visits[item["visit"]] = old if is_planned else item["day"]
        for place in range(morning.known_count if new >= morning.day else 0):
            job = morning.known[place]
            follows = not job["delayed"] if is_planned else job["day"] == old
            if job["train"] == item["train"] and follows:
                overdue += overdue_charge(rules, new) - overdue_charge(rules, job["day"])
                job["day"] = new
    return first, overdue
