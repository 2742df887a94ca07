"""The trains of a live part's project, kept in step with the known jobs of its ledger."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.model.ledger import NO_TRAIN, Ledger, Row, train_rows
from turnstock.model.state import Job
from turnstock.plan.journal import Closed, TrainsChanged

MOST_TRAINS = 5_000
NO_TRAINS = "-"
_SEPARATORS = re.compile("[,;]")


@dataclass(frozen=True)
class Trains:
    """A job's place here is its `train` in the ledger."""

    jobs: tuple[Job, ...] = ()
    total: int | None = None  # of the project's jobs, once all its trains are listed
    chosen_by_hand: frozenset[str] = frozenset()  # to be in the project, or out of it

    def changed(self, change: TrainsChanged, ledger: Ledger) -> tuple[Trains, Ledger]:
        """A train that is marked as done, or no longer is, counts towards the jobs done."""
        _check(change, date.fromordinal(ledger.day))
        old = {job.train: job for job in self.jobs}
        new = old | {job.train: job for job in change.jobs}
        removed = set(change.removed)
        jobs = tuple(job for job in new.values() if job.train not in removed)
        if len(jobs) > MOST_TRAINS:
            raise InputError(tr("A project can have at most {most} trains.", most=MOST_TRAINS))
        # Jobs that were done without a train's name are the first to be given one.
        reopened = sum(old[job.train].done > job.done for job in change.jobs if job.train in old)
        done = max(ledger.jobs_done - reopened, sum(job.done for job in jobs))
        known, visits = train_rows(jobs)
        known += [row for row in ledger.known if row["train"] == NO_TRAIN]
        total = None
        if self.total is not None if change.lists_all is None else change.lists_all:
            total = done + sum(not job.done for job in jobs)
        by_hand = self.chosen_by_hand
        if change.by_hand:
            by_hand |= removed | (new.keys() - old.keys())
        return Trains(jobs, total, by_hand), ledger._replace(
            jobs_done=done, known=known, known_count=len(known), visits=visits, next_known=0
        )

    def at_noon(self, closed: Closed, ledger: Ledger, back: date) -> tuple[Trains, Ledger]:
        """With the jobs of the trains that came unannounced or stayed away moved, at no cost."""
        today, served = date.fromordinal(ledger.day), closed.trains_served or ()
        waiting, moved = {job.train: job for job in self.jobs if not job.done}, []
        for train in served:
            if train not in waiting:
                message = tr("Train {train} has no job left in this project.", train=train)
                raise InputError(message, "trains_served")
            if waiting[train].day != today:
                moved.append(replace(waiting[train], day=today))
        for train in closed.trains_absent or ():
            if train not in waiting or waiting[train].day != today:
                raise not_today(train, "trains_absent")
            if train in served:
                raise named_twice(train, "trains_absent")
            day = back_on(waiting[train], today, back)
            moved.append(replace(waiting[train], day=day, pinned=False))
        if not moved:
            return self, ledger
        trains, ledger = self.changed(TrainsChanged(tuple(moved)), ledger)
        return replace(trains, total=self.total), ledger

    def favour(self, rows: list[Row], served: Collection[str]) -> None:
        """Mark today's `rows` with the planner's word on who gets a part."""
        for row in rows:
            row["favour"] = 1 if self.jobs[row["train"]].train in served else -1

    def after_noon(self, rows: list[Row], day: date) -> Trains:
        """The day step has moved those of today's `rows` that got no part."""
        jobs = list(self.jobs)
        for row in rows:
            job, back = jobs[row["train"]], date.fromordinal(row["day"])
            moved = replace(job, day=back, pinned=False, delayed_from=job.delayed_from or day)
            jobs[row["train"]] = moved if back > day else replace(job, done=True)
        return replace(self, jobs=tuple(jobs))


def rows_due(ledger: Ledger) -> list[Row]:
    """Today's jobs that name their train."""
    if not ledger.visits:
        return []
    return [row for row in ledger.known if row["day"] == ledger.day and row["train"] != NO_TRAIN]


def back_on(job: Job, day: date, unlisted: date) -> date:
    """The train's next usable visit after `day`."""
    return min((visit for visit in job.usable_visits if visit > day), default=unlisted)


def split_trains(text: str) -> tuple[str, ...]:
    trains = dict.fromkeys(map(str.strip, _SEPARATORS.split(text)))
    return tuple(train for train in trains if train not in ("", NO_TRAINS))


def join_trains(trains: Collection[str]) -> str:
    return "; ".join(trains)


def check_number(train: str) -> None:
    if train.strip() in ("", NO_TRAINS):
        raise InputError(tr("The train's number is empty."), "train")
    if _SEPARATORS.search(train):
        message = tr("“{train}” is not one train: it holds a comma or a semicolon.", train=train)
        raise InputError(message, "train")


def not_today(train: str, field: str) -> InputError:
    return InputError(tr("Train {train} has no job planned for this day.", train=train), field)


def named_twice(train: str, field: str) -> InputError:
    return InputError(tr("Train {train} is named twice.", train=train), field)


def _check(change: TrainsChanged, today: date) -> None:
    for job in change.jobs:
        check_number(job.train)
        if job.day and job.is_planned and job.day < today:
            message = tr(
                "The job of train {train} cannot be planned before {day}.",
                train=job.train,
                day=formats.full_date(today),
            )
            raise InputError(message, "day")
