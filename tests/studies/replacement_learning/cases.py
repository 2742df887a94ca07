"""The reference instances as inputs."""

from tests.studies.support import reference_rows
from turnstock.common.progress import Progress
from turnstock.common.sheets import Inputs
from turnstock.studies.replacement_learning import rules
from turnstock.studies.replacement_learning.case import Case
from turnstock.studies.replacement_learning.inputs import (
    COMPONENTS,
    HISTORY,
    LIFETIMES,
    Component,
    LifetimeChance,
)
from turnstock.studies.replacement_learning.planned_age import PlannedAgeModel

SINGLE = {"weak_scale": 10.0, "strong_scale": 20.0}
FLEET = {"weak_scale": 6.0, "strong_scale": 12.0, "longest_life": 22}


def reference(name):
    rows = reference_rows("replacement-learning", name)
    return [{key: float(value) for key, value in row.items()} for row in rows]


def component(**changes):
    usual = {
        "name": "Seal",
        "periods_left": 100,
        "planned_cost": 0.1,
        "failure_cost": 1.0,
        "chance_weak": 0.5,
        "shape": 5.0,
        **SINGLE,
    }
    return Component(**{**usual, **changes})


def component_of(row, lifetimes, **changes):
    return component(
        periods_left=int(row["lifespan"]),
        planned_cost=row["preventive_cost"],
        chance_weak=row["prior_weak"],
        shape=row["shape"],
        **lifetimes,
        **changes,
    )


def inputs_of(part, history=(), weak=None, strong=None):
    """`weak` and `strong` list lifetimes, as {life: chance}."""
    lifetimes = [
        LifetimeChance(
            component=part.name,
            age=age,
            weak_probability=weak.get(age, 0.0),
            strong_probability=strong.get(age, 0.0),
        )
        for age in sorted({*(weak or ()), *(strong or ())})
    ]
    return Inputs({COMPONENTS.name: [part], HISTORY.name: history, LIFETIMES.name: lifetimes})


def case_of(part, **details):
    return Case.of(inputs_of(part, **details), part)


def single_system_figures(row, as_printed=False):
    """Under the names of the columns of single_system.csv."""
    case = case_of(component_of(row, SINGLE))
    model = PlannedAgeModel(case, as_printed)
    optimal = model.optimal(Progress()).costs[-1]
    cost = case.today(optimal)
    figures = {
        "optimal_cost": cost,
        "value_of_information": cost - case.today(optimal[[0, -1]]),
    }
    for suffix, rule in (("", rules.myopic), ("_end_aware", rules.end_aware_myopic)):
        myopic = model.following(rule(model), Progress())
        threshold = rules.best_threshold(model, myopic, Progress())
        for name, costs in (("myopic", myopic.costs[-1]), ("threshold", threshold.costs)):
            figures[f"{name}{suffix}_extra"] = case.today(costs) - cost
            figures[f"{name}{suffix}_extra_pct"] = 100 * (case.today(costs) / cost - 1)
    return figures
