"""The depot as SimPy processes. It shares no code with the model, and is the speed baseline."""

from collections import Counter

import simpy

ARRIVALS, PLANNING = 0.1, 0.5  # times of day


class Depot:
    """`plan(depot)` gives a morning's rationing level and the repairs to expedite."""

    def __init__(self, settings, first_day, unplanned, project, plan):
        self.env, self.s, self.plan = simpy.Environment(), settings, plan
        self.last_day = (settings.project_end - first_day).days + 1
        self.shelf, self.worn, self.waiting, self.repairs = settings.pool_size, 0, 0, []
        self.back, self.sums = Counter(), Counter()
        self.env.process(self.planner(unplanned, project))
        self.env.run(until=len(unplanned) + 1)

    @property
    def today(self):
        return int(self.env.now)

    @property
    def cost(self):
        return sum(self.sums[name] for name in ("fees", "unavailability", "delay", "overdue"))

    def expeditable(self):
        s = self.s
        return [
            repair
            for repair in self.repairs
            if not repair["expedited"]
            and s.expedited_days <= repair["due"] - self.today < s.repair_days - s.locked_days
        ]

    def fee(self, repair):
        gain, fees = repair["due"] - self.today - self.s.expedited_days, self.s.expedite_fees
        return repair["units"] * fees[min(gain, len(fees)) - 1] if gain else 0

    def repair(self, order):
        self.repairs.append(order)
        try:
            yield self.env.timeout(order["due"] + ARRIVALS - self.env.now)
        except simpy.Interrupt:
            yield self.env.timeout(order["due"] + ARRIVALS - self.env.now)
        self.repairs = [other for other in self.repairs if other is not order]
        self.shelf += order["units"]

    def train(self, stream):
        yield self.env.timeout(self.s.visit_days + ARRIVALS - PLANNING)
        self.back[stream] += 1

    def planner(self, unplanned, project):
        yield self.env.timeout(1 + PLANNING)
        for new_defects, new_jobs in zip(unplanned, project, strict=True):
            self.sums["stock"] += self.shelf
            level, chosen = self.plan(self)
            for repair in chosen:
                self.sums["fees"] += self.fee(repair)
                repair.update(due=self.today + self.s.expedited_days, expedited=True)
                repair["process"].interrupt()
            defects = new_defects + self.waiting + self.back.pop("unplanned", 0)
            self.noon(defects, new_jobs + self.back.pop("project", 0), level)
            yield self.env.timeout(1)

    def noon(self, defects, jobs, level):
        s, before = self.s, self.shelf
        overdue = s.overdue_cost * max(0, self.today + s.visit_days - self.last_day)
        shortage = s.unavailability_cost if s.critical else s.unplanned_delay_cost
        project_first = shortage < s.project_delay_cost + overdue
        self.waiting = 0
        for stream in ("project", "unplanned") if project_first else ("unplanned", "project"):
            for _ in range(jobs if stream == "project" else defects):
                needed = s.parts_per_job if stream == "project" else 1
                kept = level if stream == "project" and not project_first else 0
                self.sums[f"{stream} asked"] += 1
                if self.shelf - needed >= kept:
                    self.shelf -= needed
                    self.sums[f"{stream} served"] += 1
                    continue
                if stream == "project":
                    self.sums["delay"] += s.project_delay_cost
                    self.sums["overdue"] += overdue
                else:
                    self.sums["unavailability"] += shortage
                if stream == "unplanned" and s.critical:
                    self.waiting += 1
                else:
                    self.env.process(self.train(stream))
        self.worn += before - self.shelf
        if units := self.worn // s.batch_size * s.batch_size:
            self.worn -= units
            order = {"units": units, "due": self.today + s.repair_days, "expedited": False}
            order["process"] = self.env.process(self.repair(order))


def neither(_depot):
    return 0, []


def expedite_all(depot):
    return 0, depot.expeditable()
