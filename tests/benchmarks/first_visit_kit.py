"""The first-visit-kit study against its source, and its speed on large made-up histories."""

from tests.benchmarks.measuring import record, timed
from tests.studies.first_visit_kit.cases import (
    answer,
    inputs_of,
    published_inputs,
    published_kit,
    random_inputs,
    reference,
)
from turnstock.common.progress import Progress
from turnstock.studies.first_visit_kit.enumeration import EveryKit
from turnstock.studies.first_visit_kit.inputs import Settings
from turnstock.studies.first_visit_kit.jobs import jobs_of
from turnstock.studies.first_visit_kit.programme import solve


def published():
    listed = reference("kit_base") + reference("kit_dear_part") + reference("kit_target_levels")
    found = [
        answer(published_inputs(row, float(row.get("first_visit_target", 0)))) for row in listed
    ]
    pairs = list(zip(found, listed, strict=True))
    different = sum(ours["kit"] != published_kit(row) for ours, row in pairs)
    record(f"Kits that differ, of {len(pairs)} published", different, at_most=0)
    gap = max(abs(ours["cost"] - float(row["cost"])) for ours, row in pairs)
    record("Worst gap in cost", gap, at_most=0.1)


def programme_against_enumeration(count=200):
    different = 0
    for seed in range(count):
        target = (None, 0.5, 0.8, 0.95)[seed % 4]
        inputs = random_inputs(seed, 14, 50, visit_cost=100 + 3 * seed, first_visit_target=target)
        (job,) = jobs_of(inputs)
        programmed = solve(job.problem, job.problem.demand, job.target, 60, Progress()).best
        different += (programmed.kit != EveryKit(job.problem).best(job.target).kit).any()
    record(f"Programme differs from enumeration, of {count} random cases", different, at_most=0)


def speed(what, inputs):
    timing = timed(lambda: answer(inputs))
    found = timing.result
    gap = 100 * (1 - found["lower_bound"] / found["cost"])
    verdict = "proven" if found["proven"] else f"best found, within {gap:.1f}%"
    unit = f"s wall ({timing.cpu_seconds:.2f} s CPU), {len(found['kit'])} parts, {verdict}"
    record(what, timing.seconds, unit, at_most=5)


def main():
    published()
    programme_against_enumeration()
    speed("20 independent parts", inputs_of(range(5, 25), chances=[0.2] * 20, visit_cost=400))
    for skew, spread in ((1, "some parts common"), (0, "all parts equally common")):
        for target in (None, 0.9):
            fault = {"visit_cost": 2_500, "first_visit_target": target}
            inputs = random_inputs(1, 200, 2_000, skew, time_limit=Settings().time_limit, **fault)
            speed(f"200 parts, 2,000 cases, {spread}, target {target}", inputs)


if __name__ == "__main__":
    main()
