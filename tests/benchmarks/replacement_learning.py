"""Every reference instance of replacing parts of unknown quality, and the solvers' speed."""

from collections import defaultdict
from statistics import mean

from tests.benchmarks.measuring import record, timed
from tests.studies.replacement_learning.cases import (
    FLEET,
    case_of,
    component,
    component_of,
    inputs_of,
    reference,
    single_system_figures,
)
from turnstock.common.progress import Progress
from turnstock.studies.replacement_learning import STUDY
from turnstock.studies.replacement_learning.each_period import one_system, two_systems
from turnstock.studies.replacement_learning.fleet import simulate_pooled
from turnstock.studies.replacement_learning.inputs import Settings
from turnstock.studies.replacement_learning.planned_age import PlannedAgeModel

_LARGER_FLEETS = (5, 10, 15, 20)


def speed(what, work, at_most=None):
    timing = timed(work)
    record(f"{what}, wall", timing.seconds, "s", at_most=at_most)
    record(f"{what}, CPU", timing.cpu_seconds, "s")


def whole_study(part):
    return lambda: STUDY.run(inputs_of(part), False, Progress())


def speeds():
    whole_study(component(periods_left=5, systems=2))()  # compiles
    single, pair = component(periods_left=200), component(periods_left=75, systems=2, **FLEET)
    speed("200 periods, optimum", lambda: PlannedAgeModel(case_of(single)).optimal(Progress()), 2)
    speed("200 periods, whole study", whole_study(single), 2)
    speed("Two systems jointly", lambda: two_systems(case_of(pair), None, Progress()), 10)
    speed("Two systems, whole study", whole_study(pair), 10)
    speed(
        "200 systems, whole study", whole_study(component(periods_left=150, systems=200, **FLEET))
    )
    long_lived = component(periods_left=1560, weak_scale=100.0, strong_scale=200.0)
    speed("1,560 periods with 412 ages, whole study", whole_study(long_lived))


def single_system():
    errors = defaultdict(list)
    for row in reference("single_system"):
        for prefix, as_printed in (("exact_", False), ("", True)):
            for name, value in single_system_figures(row, as_printed).items():
                if prefix + name in row:
                    errors[prefix + name].append(abs(value - row[prefix + name]))
    for column, found in errors.items():
        tolerance = 0.002 if "exact" in column else 0.005 if "threshold" in column else 0.001
        record(f"Worst {column}", max(found), at_most=0.1 if column.endswith("pct") else tolerance)


def fleets():
    exact, printed, known_errors, alone_errors, pooled_errors = [], [], [], [], []
    shares = defaultdict(list)
    for pair, fleet in zip(reference("two_systems"), reference("fleet"), strict=True):
        case = case_of(component_of(pair, FLEET))
        table = one_system(case, Progress())
        costs = {
            "joint": case.today(two_systems(case, None, Progress())),
            "pooled": case.today(two_systems(case, table, Progress())),
            "alone": case.today(table.costs[0]),
            "known": case.today(table.costs[0, [0, -1]]),
        }
        exact += [abs(cost - pair[f"exact_{name}_cost"]) for name, cost in costs.items()]
        printed.append(abs(costs["joint"] - pair["joint_cost"]))
        for column in pair:
            if "_minus_" in column:
                dearer, cheaper = column.split("_minus_")
                printed.append(abs(costs[dearer] - costs[cheaper] - pair[column]))
        known_errors.append(abs(costs["known"] - fleet["known_cost"]))
        alone_errors.append(abs(costs["alone"] - fleet["alone_cost"]))
        for systems in _LARGER_FLEETS:
            pooled = simulate_pooled(case, table, systems, Settings(), Progress()).cost.mean
            pooled_errors.append(abs(pooled - fleet[f"pooled_cost_{systems}"]))
            shares[systems].append((costs["alone"] - pooled) / (costs["alone"] - costs["known"]))
    record("Two systems, worst exact cost", max(exact), at_most=0.002)
    record("Two systems, worst printed figure", max(printed), at_most=0.025)
    record("Fleet, worst known cost", max(known_errors), at_most=0.006)
    record("Fleet, worst cost alone", max(alone_errors), at_most=0.025)
    record("Fleet, worst pooled cost", max(pooled_errors), at_most=0.03)
    record("Share of the possible saving, 5 systems", 100 * mean(shares[5]), "%")
    record("Share of the possible saving, 20 systems", 100 * mean(shares[20]), "%", at_least=90)


def main():
    speeds()
    single_system()
    fleets()


if __name__ == "__main__":
    main()
