import itertools
import math
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.studies.first_visit_kit.cases import (
    answer,
    inputs_of,
    published_inputs,
    published_kit,
    random_inputs,
    reference,
)
from turnstock.common.progress import CancelledError, Progress
from turnstock.studies.first_visit_kit import STUDY, programme
from turnstock.studies.first_visit_kit.analysis import analyse
from turnstock.studies.first_visit_kit.enumeration import EveryKit
from turnstock.studies.first_visit_kit.jobs import jobs_of
from turnstock.studies.first_visit_kit.programme import solve

TARGETS = st.sampled_from([None, 0.3, 0.5, 0.75, 0.9, 1])


def instance(row):
    return row["instance"]


def by_programme(inputs, seconds=60):
    (job,) = jobs_of(inputs)
    return solve(job.problem, job.problem.demand, job.target, seconds, Progress())


@pytest.mark.parametrize("row", reference("kit_base") + reference("kit_dear_part"), ids=instance)
def test_published_kits_costs_and_simple_rules(row):
    found = answer(published_inputs(row))
    assert found["kit"] == published_kit(row)
    assert found["cost"] == pytest.approx(float(row["cost"]), abs=0.1)
    published = [float(value) for name, value in row.items() if name.endswith("_extra_pct")]
    assert [100 * rule["excess"] for rule in found["top_kits"]] == pytest.approx(published, abs=0.1)


@pytest.mark.parametrize("row", reference("kit_target_levels"), ids=instance)
def test_published_kits_for_a_target(row):
    found = answer(published_inputs(row, float(row["first_visit_target"])))
    assert found["kit"] == published_kit(row)
    assert found["cost"] == pytest.approx(float(row["cost"]), abs=0.1)


@pytest.mark.parametrize("row", reference("kit_target_90"), ids=instance)
def test_published_extra_cost_of_a_target(row):
    with_target = answer(published_inputs(row, 0.9))["cost"]
    without = answer(published_inputs(row, part5_cost=10.49))["cost"]
    assert 100 * (with_target / without - 1) == pytest.approx(float(row["extra_pct"]), abs=0.1)


def plain_best(costs, cases, target, shipment_cost):
    """Every kit priced case by case, with sets. Returns the lowest cost and the fewest parts."""
    total, options = sum(cases.values()), []
    for size in range(len(costs) + 1):
        for kit in map(set, itertools.combinations(range(1, len(costs) + 1), size)):
            bill = sum(
                weight * sum(costs[part - 1] for part in kit - needed)
                for needed, weight in cases.items()
            )
            missed = sum(weight for needed, weight in cases.items() if not needed <= kit)
            bill += missed * (100 + shipment_cost) + (shipment_cost * total if kit else 0)
            if 1 - missed / total >= (target or 0) - 1e-9:
                options.append((bill, size))
    bill, size = min(options)
    return bill / total, size


@given(
    costs=st.lists(st.sampled_from([0, 10, 25, 50, 200]), min_size=6, max_size=6),
    cases=st.dictionaries(
        st.frozensets(st.integers(1, 6), max_size=4), st.integers(1, 4), min_size=2, max_size=8
    ),
    target=TARGETS,
    shipment_cost=st.sampled_from([0, 25, 100]),
)
def test_both_methods_equal_a_plain_search_ties_included(costs, cases, target, shipment_cost):
    listed = {" ".join(map(str, needed)): weight for needed, weight in cases.items()}
    inputs = inputs_of(costs, listed, first_visit_target=target, shipment_cost=shipment_cost)
    cost, size = plain_best(costs, cases, target, shipment_cost)
    enumerated, programmed = answer(inputs), by_programme(inputs)
    assert (enumerated["cost"], len(enumerated["kit"])) == (pytest.approx(cost), size)
    assert (programmed.best.cost, programmed.best.size) == (pytest.approx(cost), size)
    assert programmed.proven


@pytest.mark.parametrize("seed", range(12))
def test_the_programme_equals_enumeration_on_random_cases(seed):
    target = (None, 0.5, 0.9)[seed % 3]
    inputs = random_inputs(seed, 14, 40, visit_cost=150 + 20 * seed, first_visit_target=target)
    (job,) = jobs_of(inputs)
    expected = EveryKit(job.problem).best(job.target)
    assert by_programme(inputs).best.kit.tolist() == expected.kit.tolist()


@given(
    chances=st.lists(st.sampled_from([0, 0.05, 0.3, 0.8, 1]), min_size=1, max_size=5),
    target=TARGETS,
)
def test_chances_equal_the_cases_that_they_imply(chances, target):
    cases = {}
    for needed in itertools.product([False, True], repeat=len(chances)):
        weight = math.prod(p if need else 1 - p for p, need in zip(chances, needed, strict=True))
        if weight:
            cases[" ".join(map(str, np.flatnonzero(needed) + 1))] = weight
    costs = [7, 19, 11, 43, 29]
    from_chances = answer(inputs_of(costs, chances=chances, first_visit_target=target))
    from_cases = answer(inputs_of(costs, cases, first_visit_target=target))
    assert from_chances["kit"] == from_cases["kit"]
    assert from_chances["cost"] == pytest.approx(from_cases["cost"])


@pytest.mark.parametrize(("nudge", "kit"), [(-1e-6, []), (0, []), (1e-6, ["1"])])
def test_a_lone_part_goes_above_its_break_even_chance(nudge, kit):
    assert answer(inputs_of([15], chances=[(25 + 15) / (100 + 25 + 15) + nudge]))["kit"] == kit


@given(st.lists(st.tuples(st.floats(0, 200), st.floats(0, 1)), min_size=1, max_size=8))
def test_a_part_that_is_rarely_needed_never_goes(parts):
    costs, chances = zip(*parts, strict=True)
    for part in answer(inputs_of(costs, chances=chances))["kit"]:
        cost, chance = parts[int(part) - 1]
        assert chance >= cost / (125 + cost)


@pytest.mark.parametrize("shortfall", [1e-8, 1e-7, 1e-6])
def test_a_target_missed_by_a_hair_is_missed(shortfall):
    inputs = inputs_of(
        [900, 800, 700], {"1": 1, "2": 1, "3": 1, "": 1}, first_visit_target=0.5 + shortfall
    )
    assert answer(inputs)["kit"] == ["2", "3"]
    assert by_programme(inputs).best.kit.tolist() == [False, True, True]


def test_each_step_is_the_best_kit_for_the_targets_that_it_covers():
    (job,) = jobs_of(random_inputs(3, 9, 30))
    steps = analyse(job, False, 60, Progress()).steps
    assert len(steps) > 4
    for before, step in itertools.pairwise(steps):
        target = (before.fix_chance + step.fix_chance) / 2
        expected = solve(job.problem, job.problem.demand, target, 60, Progress()).best
        assert step.cost == pytest.approx(expected.cost)


def test_many_parts_go_to_the_programme():
    """Thirty parts, each needed alone. A part pays if 3,025 / 30 exceeds 29 / 30 of its cost."""
    costs = [10 * part for part in range(1, 31)]
    found = answer(inputs_of(costs, {str(part): 1 for part in range(1, 31)}, visit_cost=3_000))
    assert found["kit"] == [str(part) for part in range(1, 11)]
    assert found["proven"]


def test_without_time_the_kit_is_only_the_best_found():
    inputs = random_inputs(0, 30, 80, first_visit_target=0.7, time_limit=0)
    report = STUDY.run(inputs, False, Progress())
    (found,) = report.data["faults"]
    optimum = by_programme(inputs).best.cost
    assert not found["proven"]
    assert found["fix_chance"] >= 0.7
    assert found["lower_bound"] <= optimum <= found["cost"] + 1e-9 <= 1.1 * optimum
    assert "best found" in report.headline
    assert "time ran out" in report.warnings[0]


def test_a_cancel_does_not_wait_for_the_solver(monkeypatch):
    progress, release = Progress(), threading.Event()

    def endless_solver(*_, **__):
        progress.cancel()
        release.wait(30)

    monkeypatch.setattr(programme, "milp", endless_solver)
    try:
        with pytest.raises(CancelledError):
            STUDY.run(random_inputs(0, 30, 80), False, progress)
    finally:
        release.set()


def test_a_solver_that_overruns_its_time_is_left_behind(monkeypatch):
    release = threading.Event()
    monkeypatch.setattr(programme, "milp", lambda *_, **__: release.wait(30))
    monkeypatch.setattr(programme, "_SECONDS_OF_GRACE", 0)
    try:
        found = answer(random_inputs(0, 30, 80, first_visit_target=0.7, time_limit=0.05))
    finally:
        release.set()
    assert not found["proven"]
    assert found["fix_chance"] >= 0.7
