"""What there is to choose in a project: the visits that each train's job can still take."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

from turnstock.model.rules import Rules, regular_due
from turnstock.model.state import Case, Job
from turnstock.model.weeks import week_start
from turnstock.plan.fleet.roster import last_listed, open_visits, visit_after

Choice = Mapping[str, date]  # the day of each train's job


@dataclass(frozen=True, eq=False)
class Project:
    name: str
    case: Case
    roster_end: date

    @classmethod
    def alone(cls, case: Case, name: str = "") -> Project:
        return cls(name, case, last_listed(case.state.trains))

    @property
    def today(self) -> date:
        return self.case.state.day

    @property
    def end(self) -> date:
        return self.case.settings.project_end or self.today

    @cached_property
    def rules(self) -> Rules:
        return self.case.rules

    @cached_property
    def days(self) -> int:
        """Until the units of the last day's jobs are back, so that the last week is not free."""
        today = self.today.toordinal()
        return regular_due(self.rules, max(today, self.end.toordinal())) - today + 1

    @cached_property
    def jobs(self) -> dict[str, Job]:
        return {job.train: job for job in self.case.state.trains if job.train and not job.done}

    @cached_property
    def current(self) -> Choice:
        return {train: job.day for train, job in self.jobs.items() if job.day}

    @cached_property
    def options(self) -> dict[str, list[date]]:
        """Of the trains that have any."""
        every = {train: self._options_of(job) for train, job in self.jobs.items()}
        return {train: days for train, days in every.items() if days}

    @cached_property
    def unplaced(self) -> dict[str, date | None]:
        """The trains without a usable visit, and the end date that would take each in."""
        gap, last = self.case.settings.visit_days, max(self.end, self.today - timedelta(1))
        return {
            train: visit_after(job, gap, self.roster_end, last) if job.visits else None
            for train, job in self.jobs.items()
            if train not in self.options
        }

    @cached_property
    def stranded(self) -> Choice:
        """The jobs of those trains that have a day all the same, after the project's end."""
        return {train: day for train, day in self.current.items() if train in self.unplaced}

    @cached_property
    def done_by_week(self) -> Counter[date]:
        """Jobs of earlier days have used up some of this week's limit."""
        return Counter(
            week_start(job.day) for job in self.case.state.trains if job.done and job.day
        )

    def is_firm(self, day: date) -> bool:
        firm_days = self.case.settings.firm_days
        return firm_days > 0 and (day - self.today).days <= firm_days

    def is_fixed(self, job: Job) -> bool:
        return job.day is not None and (job.pinned or self.is_firm(job.day) or not job.visits)

    def is_move(self, train: str, day: date) -> bool:
        """Whether the job would leave a day on which it could have stayed."""
        planned = self.current.get(train, day)
        return planned != day and planned in self.options[train]

    def into_firm_days(self, train: str, day: date) -> bool:
        return self.is_firm(day) and self.is_move(train, day)

    def room_in_week(self, monday: date) -> int | None:
        most = self.case.settings.max_jobs_per_week
        return None if most is None else max(0, most - self.done_by_week[monday])

    def moves(self, choice: Choice) -> list[str]:
        """The trains whose job had another day."""
        return [train for train, day in choice.items() if self.current.get(train, day) != day]

    @property
    def has_roster(self) -> bool:
        return any(job.visits for job in self.jobs.values())

    def under(self, choice: Choice) -> Case:
        """To simulate. A train without a usable visit gets its job at the first one after that."""
        days = {**self.unplaced, **self.stranded, **choice}
        return self.case.with_trains(
            job if job.done or job.train not in days else replace(job, day=days[job.train])
            for job in self.case.state.trains
        )

    def _options_of(self, job: Job) -> list[date]:
        if job.day and self.is_fixed(job):
            return [job.day]
        settings = self.case.settings
        first = max(self.today, settings.project_start or self.today)
        days = open_visits(job, settings.visit_days, self.roster_end, first, self.end)
        is_expected = job.day and self.roster_end < job.day <= self.end and first <= job.day
        return sorted({*days, job.day}) if job.day and is_expected else days


@dataclass(frozen=True)
class DayLimit:
    """The depot's most jobs a day, and the jobs of projects that are not being planned."""

    most: int | None = None
    taken: Mapping[date, int] = field(default_factory=dict)

    def room(self, day: date) -> int | None:
        return None if self.most is None else max(0, self.most - self.taken.get(day, 0))

    def beside(self, choices: Sequence[Choice]) -> DayLimit:
        """With the jobs of `choices` taken as well."""
        others = Counter(day for choice in choices for day in choice.values())
        return DayLimit(self.most, others + Counter(self.taken))
