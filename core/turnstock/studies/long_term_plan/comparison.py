"""Every strategy's plan, costed side by side."""

import math
from dataclasses import dataclass
from typing import Self

from turnstock.common.language import tr
from turnstock.common.sheets import Inputs
from turnstock.studies.long_term_plan.costing import Costing, evaluate
from turnstock.studies.long_term_plan.cycles import current_practice, own_best_intervals
from turnstock.studies.long_term_plan.inputs import ASSET_TYPES, MY_PLAN
from turnstock.studies.long_term_plan.line import Line, Plan
from turnstock.studies.long_term_plan.observations import Observations, observe
from turnstock.studies.long_term_plan.solution import Solution, WhatIf


def own_plan(inputs: Inputs) -> Plan | None:
    jobs = inputs.rows(MY_PLAN)
    if not jobs:
        return None
    return tuple(
        tuple(sorted(job.week for job in jobs if job.type == asset.name))
        for asset in inputs.rows(ASSET_TYPES)
    )


def finite(value: float) -> float | None:
    """An overflowing cost is left blank: tables and JSON have no infinity."""
    return float(value) if math.isfinite(value) else None


@dataclass(frozen=True)
class Comparison:
    line: Line
    solution: Solution
    observed: list[Observations]  # per asset type
    strategies: dict[str, Costing]

    @classmethod
    def of(cls, inputs: Inputs, solution: Solution) -> Self:
        line = Line.of(inputs, solution.curves)
        plans = {
            "current": current_practice(line),
            "own_best_interval": own_best_intervals(line),
            "fixed_intervals": solution.fixed.plan(line.weeks) if solution.fixed else None,
            "optimal": solution.best.plan if solution.best else None,
            "my_plan": own_plan(inputs),
        }
        return cls(
            line,
            solution,
            [observe(inputs, asset.row.name) for asset in line.assets],
            {key: evaluate(line, plan) for key, plan in plans.items() if plan is not None},
        )

    @property
    def recommended(self) -> str:
        """Without a search, today's practice stands."""
        return "optimal" if "optimal" in self.strategies else "current"

    @property
    def movable(self) -> str:
        """The strategy whose jobs the planner can drag."""
        return "my_plan" if "my_plan" in self.strategies else self.recommended

    @property
    def countable(self) -> dict[str, Costing]:
        return {key: plan for key, plan in self.strategies.items() if math.isfinite(plan.total)}

    def saving(self, strategy: str) -> float | None:
        return finite(self.strategies["current"].total - self.strategies[strategy].total)

    def label(self, strategy: str) -> str:
        proven = self.solution.best is not None and self.solution.best.proven
        return {
            "current": tr("Today's intervals"),
            "own_best_interval": tr("Each type's own best interval"),
            "fixed_intervals": tr("Matched fixed intervals"),
            "optimal": tr("Optimal plan") if proven else tr("Best plan found"),
            "my_plan": tr("My plan"),
        }[strategy]

    def what_ifs(self, varied: str) -> list[WhatIf]:
        """In rising order, with the plan itself at factor 1; empty if nothing else was tried."""
        best = self.solution.best
        tried = [what_if for what_if in self.solution.what_ifs if what_if.varied == varied]
        if not (best and tried):
            return []
        possessions = len(self.strategies["optimal"].possessions)
        unchanged = WhatIf(tried[0].varied, 1.0, possessions, best.cost, best.gap)
        return sorted([*tried, unchanged], key=lambda what_if: what_if.factor)
