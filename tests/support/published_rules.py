"""The published rules written plainly, twice: by sampling, and by listing every future.

Neither shares code with the policies. The sampled one is the published method of 5,000 patterns,
vectorised over patterns and candidates, and is the speed baseline.
"""

from collections import Counter
from itertools import combinations

import numpy as np
from scipy import stats


def distribution(mean, ratio):
    if abs(ratio - 1) <= 0.01 or mean == 0:
        return stats.poisson(mean)
    if ratio > 1:
        return stats.nbinom(mean / (ratio - 1), 1 / ratio)
    trials = max(int(np.ceil(mean)), round(mean / (1 - ratio)))
    return stats.binom(trials, mean / trials)


class PlainRules:
    def __init__(self, case):
        self.s, self.state = s, state = case.settings, case.state
        self.shortage = s.unavailability_cost if s.critical else s.unplanned_delay_cost
        self.days_left = (s.project_end - state.day).days
        self.start = max(0, (s.project_start - state.day).days)
        self.rate = s.project_mean
        if s.project_demand == "jobs":
            jobs = max(0, s.project_jobs - state.jobs_done - sum(state.project_returns.values()))
            self.rate = jobs / max(self.days_left - self.start + 1, 14)
        self.orders = [((order.due - state.day).days, order) for order in state.orders]

    def overdue(self, ahead):
        return self.s.overdue_cost * max(0, ahead + self.s.visit_days - self.days_left)

    def project_first(self, ahead):
        return self.shortage < self.s.project_delay_cost + self.overdue(ahead)

    def back(self, returns, ahead):
        return sum(n for day, n in returns.items() if (day - self.state.day).days == ahead)

    def fee(self, left, order):
        gain, fees = left - self.s.expedited_days, self.s.expedite_fees
        return order.quantity * fees[min(gain, len(fees)) - 1] if gain else 0

    def covers(self):
        """For each number of units, the cheapest set of orders, found by trying all sets."""
        s = self.s
        allowed = [
            (left, order)
            for left, order in self.orders
            if not order.expedited and s.expedited_days <= left < s.repair_days - s.locked_days
        ]
        sets = [
            (
                sum(self.fee(*pair) for pair in chosen),
                sorted((left for left, _ in chosen), reverse=True),
                sum(order.quantity for _, order in chosen),
                {order.key for _, order in chosen},
            )
            for size in range(len(allowed) + 1)
            for chosen in combinations(allowed, size)
        ]
        sets.sort(key=lambda entry: entry[:2])
        units = range(sum(order.quantity for _, order in allowed) + 1)
        return [next((fee, keys) for fee, _, held, keys in sets if held >= x) for x in units]

    def arrivals(self, ahead, moved=()):
        return sum(
            order.quantity
            for left, order in self.orders
            if (self.s.expedited_days if order.key in moved else left) == ahead
        )

    def serve(self, ahead, shelf, defects, jobs, level):
        per_job = self.s.parts_per_job
        if self.project_first(ahead):
            project = np.minimum(jobs, shelf // per_job)
            return np.minimum(defects, shelf - per_job * project), project
        unplanned = np.minimum(shelf, defects)
        return unplanned, np.minimum(jobs, np.maximum(0, shelf - unplanned - level) // per_job)

    def weighed(self, sums):
        defects, unplanned, jobs, project, overdue = sums
        with np.errstate(invalid="ignore", divide="ignore"):
            alpha = np.where(defects > 0, np.divide(unplanned, defects), 1)
            beta = np.where(jobs > 0, np.divide(project, jobs), 1)
        return (1 - alpha) * self.shortage + (1 - beta) * self.s.project_delay_cost, overdue


class ListedRules(PlainRules):
    """Carries the chance of every (shelf, queue), and assumes nothing about them."""

    def window(self, level, first, last, moved=()):
        def chances(mean, ratio):
            table = distribution(mean, ratio).pmf(np.arange(60))
            return [(count, chance) for count, chance in enumerate(table) if chance > 1e-13]

        s, state = self.s, self.state
        new_defects = chances(s.unplanned_mean, s.unplanned_burstiness)
        new_jobs = chances(self.rate, s.project_burstiness)
        states, sums = {(state.stock, state.waiting): 1.0}, np.zeros(5)
        for ahead in range(last + 1):
            pairs = [
                (a, b, p * q)
                for a, p in new_defects
                for b, q in (new_jobs if ahead >= self.start else [(0, 1.0)])
            ]
            defects_drawn, jobs_drawn, drawn = map(np.array, zip(*pairs, strict=True))
            following = Counter()
            for (shelf, queue), chance in states.items():
                shelf += self.arrivals(ahead, moved)
                defects = queue + defects_drawn + self.back(state.unplanned_returns, ahead)
                jobs = jobs_drawn + self.back(state.project_returns, ahead)
                unplanned, project = self.serve(ahead, shelf, defects, jobs, level)
                if ahead >= first:
                    late = (jobs - project) * self.overdue(ahead)
                    sums += chance * np.array([defects, unplanned, jobs, project, late]) @ drawn
                left = shelf - unplanned - s.parts_per_job * project
                queues = (defects - unplanned) * s.critical
                for key, weight in zip(zip(left, queues, strict=True), chance * drawn, strict=True):
                    following[key] += weight
            states = {key: chance for key, chance in following.items() if chance > 1e-14}
        return self.weighed(sums)

    def level_score(self, level):
        days = self.s.expedited_days
        score, overdue = self.window(level, 0, days - 1)
        return float(score + overdue / days)

    def expedite_score(self, level, fee, moved):
        first, last = self.s.expedited_days, self.s.window
        score, overdue = self.window(level, first, last, moved)
        return float(score * (last + 1 - first) + overdue + fee)


class SampledRules(PlainRules):
    def __init__(self, case, random, samples=5000):
        super().__init__(case)
        s, shape = self.s, (case.settings.window + 1, samples)

        def draw(mean, ratio):
            if ratio > 1.01:
                return random.negative_binomial(mean / (ratio - 1), 1 / ratio, shape)
            return random.poisson(mean, shape)

        self.defects = draw(s.unplanned_mean, s.unplanned_burstiness).astype(np.int16)
        self.jobs = draw(self.rate, s.project_burstiness).astype(np.int16)
        self.jobs[: self.start] = 0

    def push(self, shelf, queue, level, days, arrivals):
        sums = np.zeros((5, len(shelf)))
        for ahead in days:
            shelf = shelf + arrivals(ahead)
            defects = queue + self.defects[ahead]
            jobs = self.jobs[ahead] + self.back(self.state.project_returns, ahead)
            unplanned, project = self.serve(ahead, shelf, defects, jobs, level)
            shelf, queue = shelf - unplanned - self.s.parts_per_job * project, defects - unplanned
            asked, done = jobs.sum(), project.sum(axis=1, dtype=np.int32)
            sums[0] += defects.sum(axis=1, dtype=np.int32)
            sums[1] += unplanned.sum(axis=1, dtype=np.int32)
            sums[2] += asked
            sums[3] += done
            sums[4] += (asked - done) * self.overdue(ahead) / len(jobs)
        return shelf, queue, self.weighed(sums)

    def decide(self):
        """The level, the orders to expedite, and the score of each level."""
        first, last = self.s.expedited_days, self.s.window
        count = 1 if self.project_first(0) else self.s.pool_size + 1
        levels = np.arange(count, dtype=np.int16)[:, None]
        shelf = np.full((count, self.defects.shape[1]), self.state.stock, np.int16)
        queue = np.full_like(shelf, self.state.waiting)
        shelf, queue, (score, overdue) = self.push(
            shelf, queue, levels, range(first), self.arrivals
        )
        scores = score + overdue / first
        level, covers = int(np.argmin(scores)), self.covers()
        rows = [level] * len(covers)

        def arrivals(ahead):
            return np.array([[self.arrivals(ahead, moved)] for _, moved in covers], np.int16)

        *_, (score, overdue) = self.push(
            shelf[rows], queue[rows], level, range(first, last + 1), arrivals
        )
        totals = score * (last + 1 - first) + overdue + [fee for fee, _ in covers]
        return level, covers[int(np.argmin(totals))][1], scores
