"""Every reference case of the long-term plan, each as a whole study with its default settings."""

from tests.benchmarks.measuring import record, timed
from tests.studies.long_term_plan.cases import (
    base_inputs,
    inputs_of_row,
    line_of,
    name_of,
    reference,
)
from tests.studies.long_term_plan.oracle import cheapest_by_milp, random_case
from turnstock.common.progress import Progress
from turnstock.studies.long_term_plan import STUDY
from turnstock.studies.long_term_plan.costing import evaluate
from turnstock.studies.long_term_plan.search import search

GAP_TARGETS = {"set1 3 1150 80 1": 1.0, "set1+set2+set3 15 260 80 1": 0.2}


def study(row):
    inputs = inputs_of_row(row)
    timing = timed(lambda: STUDY.run(inputs, False, Progress()))
    return timing, timing.result.data, timing.result.data["strategies"]["optimal"]


def proven_rows(rows):
    timings, errors, wrong = [], [], 0
    for row in rows:
        timing, data, best = study(row)
        timings.append(timing)
        errors.append(abs(best["total_cost"] - float(row["total_cost"])))
        wrong += not data["proven"] or best["possessions"] != int(row["possessions"])
    record(f"Largest cost error in {len(rows)} optimal rows", max(errors), at_most=0.01)
    record("Of those, unproven or with other possessions", wrong, at_most=0)
    searches = [timing.result.data["solution"]["seconds"] for timing in timings]
    record("Slowest proof, wall", max(searches), "s", at_most=5)
    record("Slowest whole study, wall", max(timing.seconds for timing in timings), "s", at_most=5)
    record("Slowest whole study, CPU", max(timing.cpu_seconds for timing in timings), "s")


def large_row(row):
    timing, data, best = study(row)
    name = name_of(row)
    excess = 100 * (best["total_cost"] / float(row["total_cost"]) - 1)
    record(f"{name}: above the best known", excess, "%", at_most=0.5)
    record(f"{name}: gap", 100 * data["gap"], "%", at_most=GAP_TARGETS.get(name))
    record(f"{name}: wall", timing.seconds, "s", at_most=30)
    record(f"{name}: CPU", timing.cpu_seconds, "s")


def published_counts():
    wrong = 0
    for row in reference("published_runs"):
        if row["table"] == "5":
            line = line_of(base_inputs(possession_cost=float(row["value"]), thesis_limits=True))
            plan = search(line, 60, Progress()).plan
            wrong += len(evaluate(line, plan).possessions) != int(row["possessions"])
    record("Published possession counts missed", wrong, at_most=0)


def random_cases(count=300):
    wrong = 0
    for seed in range(count):
        inputs = random_case(seed)
        found, cheapest = search(line_of(inputs), 60, Progress()), cheapest_by_milp(inputs)
        agrees = found.plan is None if cheapest is None else abs(found.cost - cheapest) < 1e-5
        wrong += not (agrees and found.proven)
    record(f"Of {count} random cases, differing from an independent MILP", wrong, at_most=0)


def main():
    STUDY.run(base_inputs(weeks=10), False, Progress())  # compiles
    rows = reference("computed_results")
    proven_rows([row for row in rows if row["status"] == "optimal"])
    for row in rows:
        if row["status"] != "optimal":
            large_row(row)
    published_counts()
    random_cases()


if __name__ == "__main__":
    main()
