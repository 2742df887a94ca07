"""What the runs of one policy measured, and what that costs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turnstock.common.arrays import Floats
from turnstock.common.estimates import Estimate
from turnstock.studies.interval_and_stock.inputs import Case, Policy


@dataclass(frozen=True)
class Outcome:
    """Every array has a value per run, over the whole horizon and not discounted."""

    case: Case
    policy: Policy
    totals: NDArray[Any]

    @cached_property
    def cost_lines(self) -> dict[str, Floats]:
        fleet, prices, totals = self.case.fleet, self.case.costs, self.totals
        lost_output = 1 - fleet.output_when_degraded
        monitored_hours = np.full(len(totals), fleet.horizon * self.policy.monitoring)
        return {
            "downtime": prices.downtime * totals["down_hours"],
            "reduced_output": prices.downtime * lost_output * totals["degraded_hours"],
            "failures": prices.failure * totals["failures"],
            "preventive": prices.preventive_replacement * totals["preventive_replacements"],
            "inspections": prices.inspection * totals["inspections"],
            "overhauls": prices.overhaul * fleet.sites * fleet.parts_per_site * totals["overhauls"],
            "monitoring": prices.monitoring_cost * monitored_hours,
            "parts": prices.part_price * totals["parts_bought"],
            "supplier_orders": prices.supplier_order * totals["supplier_orders"],
            "site_orders": prices.site_order * totals["site_orders"],
            "shipping": prices.shipping * totals["parts_shipped"],
            "emergency_shipping": prices.emergency_shipping * totals["emergency_deliveries"],
            "workshop": prices.workshop_repair * totals["workshop_repairs"],
            "site_holding": prices.site_holding * totals["site_stock_hours"],
            "central_holding": prices.central_holding * totals["central_stock_hours"],
        }

    @cached_property
    def total_cost(self) -> Floats:
        return sum(self.cost_lines.values(), np.zeros(len(self.totals)))

    @property
    def availability(self) -> Floats:
        """The share of site-hours that were not down. Reduced output counts as available."""
        down_hours: Floats = self.totals["down_hours"]
        return 1 - down_hours / (self.case.fleet.sites * self.case.fleet.horizon)

    def measure(self, name: str) -> Floats:
        """`total_cost`, `availability`, or any of the run's totals."""
        samples: Floats = getattr(self, name) if hasattr(self, name) else self.totals[name]
        return samples

    @property
    def yearly_cost(self) -> Estimate:
        return Estimate.of(self.total_cost / self.case.years)

    def yearly_saving_over(self, other: Outcome) -> Estimate:
        """Run by run, so both must have been simulated with the same seed."""
        return Estimate.of((other.total_cost - self.total_cost) / self.case.years)
