"""The same system as SimPy processes: an independent check, and the baseline for speed.

It shares only the input records with the product. Each part is a process that draws its own
lifetimes, a site's state is read from its parts, and the costs are booked as they arise.
"""

import random
from collections import Counter, deque

import numpy as np
import simpy


class Part:
    def __init__(self, site):
        self.site, self.system = site, site.system
        self.state, self.replacements = "good", 0
        self.reserved_at = self.clock = self.alarm = None
        self.crew_waiting = self.needs_emergency_check = self.failed_on_start = False

    def become(self, state, process=None):
        self.system.cancel(self.clock)
        self.system.cancel(self.alarm)
        self.state, self.reserved_at, self.crew_waiting = state, None, False
        self.clock = process and self.system.start(process)

    def live(self):
        part = self.system.case.part
        wear = part.degradation_rate if self.state == "good" else part.wear_out_rate
        wear /= part.fitting_quality**self.replacements
        if not (rate := wear + part.sudden_failure_rate):
            return
        yield self.system.wait(self.system.random.expovariate(rate))
        self.site.book_hours()
        if self.state == "good" and self.system.random.random() < wear / rate:
            self.degrade()
        else:
            self.fail(on_start=False)
            self.site.inspect_after_failure()
        self.system.settle([self.site])

    def degrade(self):
        policy = self.system.policy
        self.become("degraded", self.live())
        noticed = policy.monitoring
        if noticed and policy.monitoring_triggers_work:
            noticed = self.system.random.random() < policy.detection_chance
            if noticed:
                self.alarm = self.system.start(self.call_crew())
        if noticed and policy.inspection_interval:
            self.reserved_at = self.system.env.now

    def call_crew(self):
        yield self.system.wait(self.system.policy.response_delay)
        self.site.book_hours()
        self.crew_waiting = True
        self.system.settle([self.site])

    def fail(self, on_start):
        self.become("failed")
        self.failed_on_start, self.needs_emergency_check = on_start, True
        self.system.book("failures", self.system.prices.failure)

    def try_to_start(self):
        running = self.state in ("good", "degraded")
        if running and self.system.random.random() < self.system.case.part.failed_start_chance:
            self.fail(on_start=True)

    def take_spare(self):
        system, part = self.system, self.system.case.part
        if self.state == "degraded":
            system.book("preventive_replacements", system.prices.preventive_replacement)
            fitting, repair = part.preventive_fitting_time, part.workshop_time_degraded
        elif self.failed_on_start:
            fitting, repair = part.failed_start_fitting_time, part.workshop_time_failed
        else:
            fitting, repair = part.corrective_fitting_time, part.workshop_time_failed
        self.site.stock -= 1
        self.become("fitting", self.be_fitted(system.about(fitting)))
        if part.repairable:
            system.start(system.repair(system.trip() + system.about(repair)))

    def be_fitted(self, hours):
        yield self.system.wait(hours)
        self.site.book_hours()
        self.replacements += 1
        self.become("good", self.live())
        self.try_to_start()
        self.system.settle([self.site])


class Site:
    def __init__(self, system):
        self.system, self.policy = system, system.policy
        self.stock = self.policy.site_top_up_level
        self.parts = [Part(self) for _ in range(system.case.fleet.parts_per_site)]
        self.unsent, self.arrivals, self.booked_until = 0, [], 0.0
        self.window = self.calendar = None
        self.inspectors_present = False

    def book_hours(self):
        system, prices = self.system, self.system.prices
        hours, self.booked_until = system.env.now - self.booked_until, system.env.now
        states = {part.state for part in self.parts}
        system.book("site_stock_hours", prices.site_holding, hours * self.stock)
        if "failed" in states:
            system.book("waiting_hours", 0, hours)
        if system.overhauling or self.window or states & {"failed", "fitting"}:
            system.book("down_hours", prices.downtime, hours)
        elif "degraded" in states:
            loss = 1 - system.case.fleet.output_when_degraded
            system.book("degraded_hours", prices.downtime * loss, hours)

    def plan_inspection(self, after):
        self.system.cancel(self.calendar)
        if interval := self.policy.inspection_interval:
            self.calendar = self.system.start(self.scheduled_inspection(after + interval))

    def scheduled_inspection(self, hours):
        system, supply = self.system, self.system.case.supply
        yield system.wait(hours)
        self.book_hours()
        in_time = system.env.now - supply.handling_time - supply.delivery_cycle
        for part in self.parts:
            if part.reserved_at is not None and part.reserved_at <= in_time and system.stock:
                part.reserved_at = None
                system.change_stock(-1)
                self.stock += 1
                system.book("parts_shipped", system.prices.shipping)
        self.plan_inspection(self.policy.inspection_duration)
        self.inspect()
        system.settle([self])

    def inspect_after_failure(self):
        if self.policy.inspection_interval and self.policy.inspect_on_failure and not self.window:
            self.inspect()
            if self.policy.failure_restarts_interval:
                self.plan_inspection(self.policy.inspection_duration)

    def inspect(self):
        self.system.book("inspections", self.system.prices.inspection)
        self.system.cancel(self.window)
        self.window = self.system.start(self.keep_window_open())
        self.inspectors_present = True

    def keep_window_open(self):
        yield self.system.wait(self.policy.inspection_duration)
        self.book_hours()
        self.window = None
        for part in self.parts:
            part.try_to_start()
        self.system.settle([self])

    def ship(self, quantity):
        arrival = self.system.env.now + self.system.trip()
        self.arrivals.append(arrival)
        self.system.start(self.receive(quantity, arrival))

    def receive(self, quantity, arrival=None):
        system = self.system
        rushed = arrival is None
        yield system.wait(system.case.supply.emergency_time if rushed else arrival - system.env.now)
        self.book_hours()
        self.stock += quantity
        if not rushed:
            self.arrivals.remove(arrival)
            system.book("parts_shipped", system.prices.shipping, quantity)
        system.settle([self])

    def consider_emergency(self):
        system, supply, prices = self.system, self.system.case.supply, self.system.prices
        usual = supply.handling_time + supply.delivery_cycle / 2
        wait = min(self.arrivals) - system.env.now if self.arrivals else usual
        gain = (wait - supply.emergency_time) * prices.downtime
        pays = gain > prices.emergency_shipping - prices.shipping
        if supply.emergency_delivery and system.stock and pays:
            system.change_stock(-1)
            system.book("emergency_deliveries", prices.emergency_shipping)
            system.start(self.receive(1))

    def settle(self):
        for part in self.parts:
            if part.state == "failed":
                if self.stock:
                    part.take_spare()
                elif part.needs_emergency_check:
                    self.consider_emergency()
                part.needs_emergency_check = False
        for part in self.parts:
            if part.state == "degraded" and (self.inspectors_present or part.crew_waiting):
                if self.stock >= self.policy.minimum_stock_for_preventive_work:
                    part.take_spare()
                elif part.reserved_at is None:
                    part.reserved_at = self.system.env.now
        self.inspectors_present = False
        if self.stock <= self.policy.site_reorder_level and not (self.unsent or self.arrivals):
            self.unsent = self.policy.site_top_up_level - self.stock
            self.system.book("site_orders", self.system.prices.site_order)
            self.system.queue.append(self)


class System:
    def __init__(self, case, seed):
        self.case, self.policy, self.prices = case, case.policy, case.costs
        self.env, self.random, self.totals = simpy.Environment(), random.Random(seed), Counter()
        self.stock, self.booked_until = self.policy.central_top_up_level, 0.0
        self.queue, self.ordered, self.overhauling = deque(), False, False
        self.sites = [Site(self) for _ in range(case.fleet.sites)]
        self.parts = [part for site in self.sites for part in site.parts]
        self.wait, self.start = self.env.timeout, self.env.process

    def cancel(self, process):
        if process and process.is_alive and process is not self.env.active_process:
            process.defused = True  # it ends by the interrupt, which is no error
            process.interrupt()

    def book(self, measure, price, amount=1):
        self.totals[measure] += amount
        self.totals["total_cost"] += price * amount

    def about(self, mean):
        return mean * self.random.expovariate(1)

    def trip(self):
        supply = self.case.supply
        return supply.handling_time + self.random.uniform(0, supply.delivery_cycle)

    def change_stock(self, change):
        hours, self.booked_until = self.env.now - self.booked_until, self.env.now
        self.book("central_stock_hours", self.prices.central_holding, hours * self.stock)
        self.stock += change

    def repair(self, hours):
        yield self.wait(hours)
        self.change_stock(1)
        self.book("workshop_repairs", self.prices.workshop_repair)
        self.settle([])

    def buy(self, quantity):
        yield self.wait(self.case.supply.supplier_lead_time)
        self.change_stock(quantity)
        self.ordered = False
        self.book("parts_bought", self.prices.part_price, quantity)
        self.book("supplier_orders", self.prices.supplier_order)
        self.settle([])

    def settle(self, sites):
        for site in sites:
            site.settle()
        while self.queue and self.stock:
            site = self.queue.popleft()
            quantity = min(self.stock, site.unsent)
            self.change_stock(-quantity)
            site.unsent -= quantity
            site.ship(quantity)
            if site.unsent:
                self.queue.append(site)
        if self.case.part.repairable or self.ordered:
            return
        free = max(0, self.stock - sum(part.reserved_at is not None for part in self.parts))
        if free <= self.policy.central_reorder_level:
            self.ordered = True
            self.start(self.buy(self.policy.central_top_up_level - free))

    def switch_on(self):
        for site in self.sites:
            site.plan_inspection(0)
        for part in self.parts:
            part.become("good", part.live())

    def overhauls(self):
        while True:
            yield self.wait(self.policy.overhaul_interval)
            self.book("overhauls", self.prices.overhaul * len(self.parts))
            for site in self.sites:
                site.book_hours()
                self.cancel(site.window)
                self.cancel(site.calendar)
                site.window = site.calendar = None
            for part in self.parts:
                part.become("good")
                part.replacements = 0
            self.overhauling = True
            yield self.wait(self.policy.overhaul_duration)
            for site in self.sites:
                site.book_hours()
            self.overhauling = False
            self.switch_on()
            for part in self.parts:
                part.try_to_start()
            self.settle(self.sites)

    def run(self):
        horizon = self.case.fleet.horizon
        if self.policy.overhaul_interval:
            self.start(self.overhauls())
        self.switch_on()
        self.env.run(until=horizon)
        for site in self.sites:
            site.book_hours()
        self.change_stock(0)
        self.book("monitored_hours", self.prices.monitoring_cost, horizon * self.policy.monitoring)
        self.totals["availability"] = 1 - self.totals["down_hours"] / (len(self.sites) * horizon)
        return self.totals


def simulate_with_simpy(case, runs, measures):
    """The samples of each measure, a value per run."""
    totals = [System(case, seed).run() for seed in range(runs)]
    return {name: np.array([float(run[name]) for run in totals]) for name in measures}
