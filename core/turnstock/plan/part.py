"""A part as its journal leaves it. Replay uses the recorded decisions, never a policy."""

from collections.abc import Iterable, Sequence, Set
from copy import copy
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from turnstock.common import formats
from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.common.paged import Paged
from turnstock.model.day import Evening, Happenings, Sharing
from turnstock.model.experience import carried_over
from turnstock.model.ledger import NOT_ASKED, known_today
from turnstock.model.rules import expedited_due, regular_due, rules_of
from turnstock.model.settings import MOST_UNITS, Settings
from turnstock.model.state import Case, Job, Order, PoolState
from turnstock.model.weeks import week_start
from turnstock.plan import incidents
from turnstock.plan.journal import (
    EVENTS_REMEMBERED,
    Closed,
    Decided,
    Entry,
    Event,
    Incident,
    Opened,
    SettingsChanged,
    TrainsChanged,
    entry_of,
)
from turnstock.plan.opening import check_opening
from turnstock.plan.pool import Delivery, Pool
from turnstock.plan.trains import Trains, rows_due

MOST_HISTORY_DAYS = 20_000
MOST_JOBS_IN_A_DAY = 10_000


@lru_cache(EVENTS_REMEMBERED)
def _shared[Figures: tuple[float, ...]](figures: Figures) -> Figures:
    """One object for all the days that had the same, which halves a history's memory."""
    return figures


class DayRecord(NamedTuple):
    """A closed day, with its morning's stock."""

    day: date
    settings: Settings
    stock: int
    decided: Decided | None
    closed: Closed
    evening: Evening
    trains: tuple[Job, ...] = ()  # that came for their job, as they stood that morning

    @property
    def level(self) -> int:
        return self.decided.chosen.level if self.decided else 0

    @property
    def new_demand(self) -> tuple[int, int]:
        """Defects and project jobs, less the delayed jobs that came back late."""
        return self.closed.unplanned, self.evening.new_jobs

    @property
    def first_comers(self) -> list[Job]:
        return [job for job in self.trains if job.delayed_from is None]

    @property
    def unnamed_jobs(self) -> int:
        """The new project jobs that named no train."""
        return self.evening.new_jobs - len(self.first_comers)

    @property
    def cost(self) -> float:
        evening = self.evening
        shortages = evening.unavailability_cost + evening.delay_cost + evening.overdue_cost
        return evening.fees + shortages


class Part:
    """One part on its first day that is not yet closed. It never changes: `after` makes a new one.

    Shelf, buffer, repair and missing units always add up to the pool's size.
    """

    def __init__(self, part_id: str, first_day: date, opened: Opened) -> None:
        check_opening(first_day, opened)
        self.id = part_id
        self.first_day = first_day
        self.opened = opened
        self.entries = Paged([Entry(first_day, opened)])
        self.history: Paged[DayRecord] = Paged()
        self.demand: Paged[tuple[int, int]] = Paged()  # each day's `new_demand`, quick to unpack
        self.settings = opened.settings
        self.assumed = frozenset(opened.assumed)
        self.decided: Decided | None = None
        self.rules = rules_of(self.settings, first_day)
        self._trains = Trains()
        self._pool = Pool(
            PoolState(
                first_day, opened.stock, opened.waiting, opened.buffer, opened.orders,
                opened.jobs_done, opened.unplanned_returns, opened.project_returns,
            )
        )  # fmt: skip
        self._state: PoolState | None = None

    @classmethod
    def replayed(cls, part_id: str, entries: Sequence[Entry]) -> Part:
        first_day, opened = entries[0]
        if not isinstance(opened, Opened):
            raise InputError(tr("The journal does not start with an opening stock."))
        return cls(part_id, first_day, opened).continued(entries[1:])

    def continued(self, entries: Iterable[Entry]) -> Part:
        """This part once the rest of its journal has been replayed."""
        part = self.after()
        for entry in entries:
            if entry.day != part._pool.day:
                day = formats.full_date(entry.day)
                raise InputError(tr("The journal skips to {day}.", day=day))
            part._apply(entry.event)
            part.entries.append(entry)
        return part

    def after(self, *events: Event) -> Part:
        """This part once `events` have happened, or an InputError."""
        part = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, Paged):
                setattr(part, name, copy(value))
        part._pool = self._pool.copy()
        for event in events:
            part.record(event)
        return part

    def record(self, event: Event) -> None:
        """`after` in place, for whoever is still building this part and has not shared it."""
        entry = entry_of((self._pool.day, event))
        self._apply(event)
        self.entries.append(entry)

    @property
    def day(self) -> date:
        return self._pool.day

    @property
    def name(self) -> str:
        return f"{self.id} {self.settings.description}".strip()

    @property
    def state(self) -> PoolState:
        if self._state is None:
            self._state = self._snapshot(with_requests=True)
        return self._state

    @property
    def case(self) -> Case:
        """This morning before its decision, so that accepting the advice does not change it."""
        state = self._snapshot(with_requests=False) if self.decided else self.state
        return Case(self.settings, state, self.first_day)

    @property
    def case_now(self) -> Case:
        return Case(self.settings, self.state, self.first_day)

    @property
    def opening_case(self) -> Case:
        """The first morning, under the settings that it had."""
        return Part(self.id, self.first_day, self.opened).case_now

    @property
    def missing(self) -> int:
        return self._pool.missing

    @property
    def arrived_today(self) -> tuple[Order, ...]:
        return tuple(self._pool.arrived_today.values())

    @property
    def deliveries(self) -> Sequence[Delivery]:
        return self._pool.deliveries

    @property
    def overdue_deliveries(self) -> list[Delivery]:
        """The overdue orders, as if they came today."""
        return [self._pool.delivery_today(order) for order in self.state.overdue_orders]

    @property
    def stock(self) -> int:
        return self._pool.ledger.stock

    @property
    def jobs_carried(self) -> tuple[int, int]:
        """The unplanned and project jobs that are there today before any new ones."""
        defects, jobs = known_today(self._pool.ledger)
        return self._pool.ledger.waiting + defects, jobs

    @property
    def trains_today(self) -> list[Job]:
        """Those of today's project jobs that name their train."""
        return [self._trains.jobs[row["train"]] for row in rows_due(self._pool.ledger)]

    @property
    def trains_chosen_by_hand(self) -> Set[str]:
        return self._trains.chosen_by_hand

    @property
    def answered_today(self) -> Set[str]:
        """The orders that are no longer for today's decision to change."""
        return self._pool.answered_today

    @property
    def open_decision(self) -> Decided | None:
        """Today's decision, as far as it can still be changed."""
        return self.decided and self.decided.without(self.answered_today)

    @property
    def expedited_due(self) -> date:
        """Of an order that is expedited today."""
        return date.fromordinal(expedited_due(self.rules, self._pool.ledger.day))

    def expeditable(self, keys: Iterable[str], due: date | None = None) -> tuple[str, ...]:
        due = due or self.expedited_due
        return tuple(key for key in keys if self._pool.can_ask(self.rules, key, due))

    def units_asked(self, first: date, last: date) -> int:
        """To be expedited, on these recent days. A refused request does not count."""
        requests = self._pool.requests.values()
        units = sum(request.units for request in requests if first <= request.day <= last)
        if first <= self.first_day:  # the day of a request before the plan began is inferred
            lead_time = timedelta(self.opened.settings.expedited_days)
            rushed = [order for order in self.opened.orders if order.expedited]
            units += sum(
                order.quantity
                for order in rushed
                if first <= min(order.due - lead_time, self.first_day) <= last
            )
        return units

    @property
    def units_withdrawable(self) -> int:
        """Of today's requests, those that the shop has not answered."""
        rows = self._pool.ledger.orders if self.decided else ()
        return sum(row["units"] for row in rows if row["asked"] != NOT_ASKED)

    def at_noon(self, closed: Closed) -> Part:
        """To read today's jobs from, once `closed` says which trains came. Not to be stored."""
        if not (closed.trains_served or closed.trains_absent):
            return self
        part = copy(self)
        part._pool, part._state = self._pool.copy(), None
        part._note_who_came(closed)
        return part

    def dated(self, closed: Closed) -> Closed:
        """With the dates of the order that it sends and the trains that it puts off, by name."""
        at_noon = self.at_noon(closed)
        if closed.trains_served is None and (trains := at_noon.trains_today):
            done = {job.train for job in self.after(closed).state.trains if job.done}
            served = tuple(job.train for job in trains if job.train in done)
            closed = replace(closed, trains_served=served)
        (unplanned, project), rules, ledger = at_noon.jobs_carried, self.rules, self._pool.ledger
        fitted = closed.unplanned_served + closed.project_served * rules.parts_per_job
        unserved = 0 if rules.critical else unplanned + closed.unplanned - closed.unplanned_served
        delayed = project + closed.project - closed.project_absent - closed.project_served
        due, back = map(date.fromordinal, self._dates_of(closed))
        sends = ledger.buffer + fitted >= rules.batch_size
        puts_off = unserved or delayed or closed.trains_absent
        return replace(closed, due=due if sends else None, back=back if puts_off else None)

    def _snapshot(self, *, with_requests: bool) -> PoolState:
        state, trains = self._pool.state(with_requests=with_requests), self._trains
        if units := self.units_asked(week_start(self.day), self.day):
            units -= 0 if with_requests else self.units_withdrawable
            state = replace(state, expedited_this_week=units)
        return (
            replace(state, trains=trains.jobs, jobs_by_list=trains.total) if trains.jobs else state
        )

    def _dates_of(self, closed: Closed) -> tuple[int, int]:
        day = self._pool.ledger.day
        return (
            closed.due.toordinal() if closed.due else regular_due(self.rules, day),
            closed.back.toordinal() if closed.back else day + self.rules.visit_days,
        )

    def _apply(self, event: Event) -> None:
        self._state = None
        if isinstance(event, Closed):
            self._close(event)
        elif isinstance(event, Decided):
            self._decide(event)
        elif isinstance(event, Incident):
            self._report(event)
        elif isinstance(event, SettingsChanged):
            self._change_settings(event)
        elif isinstance(event, TrainsChanged):
            self._trains, self._pool.ledger = self._trains.changed(event, self._pool.ledger)
        else:
            raise InputError(tr("A part can have only one opening stock."))

    def _change_settings(self, event: SettingsChanged) -> None:
        settings, pool = self.settings.changed(event.changes), self._pool
        incidents.resize(pool, settings.pool_size - self.settings.pool_size)
        experience = carried_over(pool.ledger.experience, self.settings, settings)
        pool.ledger = pool.ledger._replace(experience=experience)
        self.settings, self.rules = settings, rules_of(settings, self.day)
        self.assumed -= event.changes.keys()

    def _decide(self, decided: Decided) -> None:
        if not 0 <= decided.chosen.level <= MOST_UNITS:
            message = tr("The units to hold back must be from 0 to {most}.", most=MOST_UNITS)
            raise InputError(message, "level")
        pool, is_format_1 = self._pool, decided.due is None
        if self.decided:
            pool.withdraw_requests(also_answered=is_format_1)
        for key in decided.chosen.expedite:
            if is_format_1 or key not in pool.answered_today:
                pool.ask(self.rules, key, decided.due or self.expedited_due)
        self.decided = decided

    def _report(self, incident: Incident) -> None:
        if change := incidents.report(self._pool, self.rules, incident):
            size = self.settings.pool_size + change
            self._pool.missing += max(0, -size)  # a surplus was scrapped
            self.settings = self.settings.changed({"pool_size": max(0, size)})

    def _note_who_came(self, closed: Closed) -> None:
        back = date.fromordinal(self._dates_of(closed)[1])
        self._trains, self._pool.ledger = self._trains.at_noon(closed, self._pool.ledger, back)

    def _close(self, closed: Closed) -> None:
        if closed.trains_served or closed.trains_absent:
            self._note_who_came(closed)
        pool, rules = self._pool, self.rules
        day, stock = pool.day, pool.ledger.stock
        unplanned, returning = self.jobs_carried
        unplanned += closed.unplanned
        project = closed.project + returning - closed.project_absent
        due, back = self._dates_of(closed)
        named = rows_due(pool.ledger)
        returning -= len(named)  # a named train that stays away is moved instead
        if not (
            0 <= closed.unplanned <= MOST_JOBS_IN_A_DAY
            and 0 <= closed.project <= MOST_JOBS_IN_A_DAY
            and 0 <= closed.project_absent <= returning
            and 0 <= closed.unplanned_served <= unplanned
            and 0 <= closed.project_served <= project
            and closed.unplanned_served + closed.project_served * rules.parts_per_job <= stock
            and len(self.history) < MOST_HISTORY_DAYS
        ):
            raise self._refusal_of(closed, unplanned, project, returning)
        if min(due, back) <= pool.ledger.day:
            message = tr("This date must lie after {day}.", day=formats.full_date(day))
            raise InputError(message, "due" if due <= back else "back")
        if closed.trains_served is not None:
            self._trains.favour(named, closed.trains_served)
            unnamed_served = closed.project_served - len({*closed.trains_served})
            if not 0 <= unnamed_served <= project - len(named):
                message = tr("The trains that got a part do not add up to the project jobs served.")
                raise InputError(message, "trains_served")
        came = tuple(self.trains_today) if named else ()
        evening = pool.close_day(
            rules,
            Sharing(0, False, closed.unplanned_served, closed.project_served),
            Happenings(
                closed.unplanned, closed.project, closed.project_absent, back, due, 0, 0.0, 0.0, 0
            ),
        )
        record = DayRecord(day, self.settings, stock, self.decided, closed, _shared(evening), came)
        self.history.append(record)
        self.demand.append(_shared(record.new_demand))
        self.decided = None
        if named:
            self._trains = self._trains.after_noon(named, day)
        if pool.day.year != day.year:
            self.rules = rules_of(self.settings, pool.day)

    def _refusal_of(
        self, closed: Closed, unplanned: int, project: int, returning: int
    ) -> InputError:
        for field, label, count, most in (
            ("unplanned", tr("New defects"), closed.unplanned, MOST_JOBS_IN_A_DAY),
            ("project", tr("New project jobs"), closed.project, MOST_JOBS_IN_A_DAY),
            ("project_absent", tr("Delayed trains not back"), closed.project_absent, returning),
            ("unplanned_served", tr("Defects served"), closed.unplanned_served, unplanned),
            ("project_served", tr("Project jobs served"), closed.project_served, project),
        ):
            if not 0 <= count <= most:
                message = tr("{label} must be from 0 to {most}, not {count}.")
                return InputError(message.format(label=label, most=most, count=count), field)
        if len(self.history) >= MOST_HISTORY_DAYS:
            return InputError(tr("A part can hold at most {most} days.", most=MOST_HISTORY_DAYS))
        message = tr(
            "More parts are assigned ({needed}) than are in stock ({stock}).",
            needed=closed.unplanned_served + closed.project_served * self.settings.parts_per_job,
            stock=self.stock,
        )
        return InputError(
            message, "project_served" if closed.project_served else "unplanned_served"
        )
