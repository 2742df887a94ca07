import math
import threading
from dataclasses import replace

import pytest

from tests.studies.long_term_plan.cases import (
    asset_types,
    base_inputs,
    inputs_of,
    inputs_of_row,
    line_of,
    name_of,
    reference,
)
from tests.studies.long_term_plan.oracle import cheapest_by_milp, random_case
from turnstock.common.progress import CancelledError, Progress
from turnstock.studies.long_term_plan import trail
from turnstock.studies.long_term_plan.costing import evaluate
from turnstock.studies.long_term_plan.feasibility import any_plan
from turnstock.studies.long_term_plan.network import Network
from turnstock.studies.long_term_plan.search import Effort, search
from turnstock.studies.long_term_plan.sweep import Sweep
from turnstock.studies.long_term_plan.tolls import best_tolls, outlook

AMPLE_SECONDS = 600
# The benchmark runs every row.
SAMPLE = [
    row
    for row in reference("computed_results")
    if row["status"] == "optimal"
    and (row["options"] or ";" in row["possession_cost"] or row["case"] in ("set3", "field"))
]


@pytest.mark.parametrize("row", SAMPLE, ids=name_of)
def test_reference_optimum_is_found_and_proven(row):
    line = line_of(inputs_of_row(row))
    found = search(line, AMPLE_SECONDS, Progress())
    costing = evaluate(line, found.plan)
    assert found.proven
    assert costing.total == pytest.approx(float(row["total_cost"]), abs=0.01)
    assert len(costing.possessions) == int(row["possessions"])
    assert not costing.breaches
    if ";" in row["possession_cost"]:
        assert set(line.prices[list(costing.possessions)]) == {50}


@pytest.mark.parametrize(
    "row",
    [row for row in reference("published_runs") if row["table"] == "5"][::2],
    ids=lambda row: row["value"],
)
def test_published_possession_counts(row):
    line = line_of(base_inputs(possession_cost=float(row["value"]), thesis_limits=True))
    plan = search(line, AMPLE_SECONDS, Progress()).plan
    assert len(evaluate(line, plan).possessions) == int(row["possessions"])


@pytest.mark.parametrize("seed", range(40))
def test_random_case_agrees_with_an_independent_milp(seed):
    inputs = random_case(seed)
    line, cheapest = line_of(inputs), cheapest_by_milp(inputs)
    found = search(line, AMPLE_SECONDS, Progress(), effort=Effort(50, (100, 100_000)))
    assert found.proven
    some_plan, impossible = any_plan(line)
    assert impossible == (found.plan is None) == (cheapest is None)
    if cheapest is None:
        return
    assert not evaluate(line, some_plan).breaches
    assert found.cost == pytest.approx(cheapest, abs=1e-5)
    assert not evaluate(line, found.plan).breaches

    cramped = search(line, AMPLE_SECONDS, Progress(), effort=Effort(2, (1,)))
    assert cramped.lower_bound - 1e-5 <= cheapest <= cramped.cost + 1e-5


def test_without_time_there_is_still_a_plan_and_an_honest_gap():
    found = search(line_of(base_inputs()), 1e-9, Progress())
    assert not found.proven
    assert found.lower_bound < 30_530.40 <= found.cost + 0.01 < math.inf
    assert found.gap == pytest.approx(1 - found.lower_bound / found.cost)


def test_a_sweep_alone_finds_the_optimum_while_its_trail_is_pruned(monkeypatch):
    monkeypatch.setattr(trail, "_NODES_BEFORE_PRUNING", 10)
    line = line_of(base_inputs())
    network = Network.of(line)
    ahead = outlook(network, best_tolls(network, 1_500, math.inf, Progress()).amounts)
    swept = Sweep(network, ahead, 1_000, math.inf).run(math.inf, Progress())
    assert [swept.cost, evaluate(line, swept.plan).total] == pytest.approx([30_530.4] * 2, abs=0.01)


def test_cancel_stops_a_sweep():
    cancelled = threading.Event()
    progress = Progress(lambda done, _: done > 0.21 and cancelled.set(), cancelled=cancelled)
    line = line_of(inputs_of(asset_types("set1+set2+set3"), weeks=260))
    with pytest.raises(CancelledError):
        search(line, AMPLE_SECONDS, progress, effort=Effort(5, (1_000,)))


def test_a_plan_is_found_when_every_week_is_needed():
    """Fifteen types, one job a week and at most fifteen weeks between a type's jobs."""
    rows = [
        replace(row, hours=4.0, max_interval=15, age=0) for row in asset_types("set1+set2+set3")
    ]
    line = line_of(inputs_of(rows, weeks=40, hours_limit=4.0))
    found = search(line, AMPLE_SECONDS, Progress(), effort=Effort(5, (10,)))
    assert not evaluate(line, found.plan).breaches
