"""The threshold-and-stock study against its source, and its speed. It takes a few minutes."""

import math
from collections import defaultdict

import numpy as np
from scipy import stats

from tests.benchmarks.measuring import record, timed
from tests.studies.threshold_and_stock.cases import (
    FITTED_WEAR,
    FRESH_STREAM,
    PAPER_PART,
    PAPER_WEAR,
    computed_case,
    fresh_cost,
    inputs_of,
    policy_of,
    published_case,
    published_part,
    reference,
)
from turnstock.common.progress import Progress
from turnstock.studies.threshold_and_stock import STUDY
from turnstock.studies.threshold_and_stock.inputs import Settings
from turnstock.studies.threshold_and_stock.literal import simulate_literally
from turnstock.studies.threshold_and_stock.model import Count, Policy, case_of
from turnstock.studies.threshold_and_stock.search import search
from turnstock.studies.threshold_and_stock.simulation import costs_of, priced, simulate

SEARCHES = (  # part, mode, streams, fresh runs, highest cost, most seconds
    ("trial", "thesis", 5, 20_000, 37.5, 20),
    ("trial", "planning", 3, 20_000, 17.0, 20),
    ("receiver", "thesis", 3, 100, 127, 90),
)


def exact_case():
    case = case_of(PAPER_PART, Settings(mode="thesis"), PAPER_WEAR)
    record("Exact case, cost times 60", 60 * fresh_cost(case, case.current, 2).mean)
    simulate_literally(case, case.current, np.random.default_rng(0))  # compiles it before timing


def published_sensitivity():
    policy, counters, gaps = Policy(693, 0, 6), {}, defaultdict(list)
    for row in reference("published_sensitivity"):
        case = published_case(row["case"], **FITTED_WEAR, **{row["input"]: float(row["value"])})
        trial = case.trial(policy)
        if (row["case"], trial) not in counters:
            counters[row["case"], trial] = simulate(case, [trial], 5_000, FRESH_STREAM, Progress())
        cost = priced(case, counters[row["case"], trial]).mean()
        gaps[row["case"]].append(100 * abs(cost / float(row["published_cost"]) - 1))
    every_gap = np.concatenate(list(gaps.values()))
    record(f"Worst gap of {len(every_gap)} published costs", every_gap.max(), "%", at_most=4)
    record("Worst gap of those for high demand", max(gaps["high"]), "%", at_most=1.5)
    record("Mean gap", every_gap.mean(), "%", at_most=1)


def published_policies():
    """Each published cost is the lowest of 200 means of 25 runs, so it should lie below ours."""
    winners = [row for row in reference("published_policies") if row["case"] == "trial"]
    case = published_case("trial", **FITTED_WEAR)
    costs = costs_of(case, list(map(policy_of, winners)), 2_000, FRESH_STREAM, Progress())
    published = np.array([float(row["published_cost"]) for row in winners])
    gaps = (published - costs.mean(axis=1)) / (costs.std(axis=1) / 5)
    record("Published winners minus ours, lowest", gaps.min(), "standard errors", at_least=-3.5)
    record("Published winners minus ours, highest", gaps.max(), "standard errors", at_most=1)


def computed_results():
    gaps = []
    for row in reference("computed_results"):
        case = computed_case(row)
        cost = fresh_cost(case, policy_of(row), int(row["replications"]))
        error = math.hypot(cost.standard_error, float(row["standard_error"]))
        gaps.append(abs(cost.mean - float(row["cost"])) / error)
    record("Worst gap to a separate implementation", max(gaps), "standard errors", at_most=4)


def literal_against_events(mode, minimal_repair, runs=2_000):
    case = published_case("high", mode, minimal_repair=minimal_repair)
    policy, generator = Policy(400, 0, 2), np.random.default_rng(0)
    plain = timed(
        lambda: np.array(
            [simulate_literally(case, policy, generator).counters for _ in range(runs)]
        )
    )
    fast = timed(lambda: simulate(case, [case.trial(policy)], runs, FRESH_STREAM, Progress())[0])
    counted = [count for count in Count if minimal_repair or count != Count.MINIMAL_REPAIRS]
    gaps = stats.ttest_ind(plain.result[:, counted], fast.result[:, counted]).statistic
    what = f"Literal against events, {mode}, repair {'on' if minimal_repair else 'off'}"
    record(f"{what}, worst counter", np.abs(gaps).max(), "standard errors", at_most=4)
    record(f"{what}, CPU time ratio", plain.cpu_seconds / fast.cpu_seconds)


def searches(name, mode, streams, runs, highest_cost, most_seconds):
    for stream in range(streams):
        case = case_of(published_part(name), Settings(mode=mode, random_stream=stream))
        timing = timed(lambda case=case: search(case, Progress())[0])
        what = f"Search {name}, {mode}, stream {stream}"
        cost = fresh_cost(case, timing.result, runs)
        unit = f"± {cost.margin:.2f} for {tuple(timing.result)}"
        record(f"{what}, fresh cost", cost.mean, unit, at_most=highest_cost)
        record(f"{what}, CPU", timing.cpu_seconds, "s", at_most=most_seconds)


def random_search(repeats=5):
    """The thesis's baseline: the best of 200 random policies, on 25 runs each."""
    case, generator, costs = published_case("trial"), np.random.default_rng(0), []
    for repeat in range(repeats):
        points = generator.integers((1, 0, 1), (931, 31, 31), (200, 3)).tolist()
        policies = [Policy(*point) for point in points]
        winner = policies[costs_of(case, policies, 25, repeat, Progress()).mean(axis=1).argmin()]
        costs.append(fresh_cost(case, winner, 2_000).mean)
    record(f"Random search on trial, mean fresh cost of {repeats} winners", np.mean(costs))


def whole_studies():
    for what, inputs in (
        ("example", STUDY.example()),
        ("trial", inputs_of(published_part("trial"), mode="thesis")),
        ("receiver", inputs_of(published_part("receiver"), mode="thesis")),
    ):
        timing = timed(lambda inputs=inputs: STUDY.run(inputs, False, Progress()))
        record(f"Whole study, {what}, CPU", timing.cpu_seconds, f"s ({timing.seconds:.1f} s wall)")
        print(f"  {timing.result.headline}")


def main():
    exact_case()
    published_sensitivity()
    published_policies()
    computed_results()
    for mode, minimal_repair in (("thesis", True), ("planning", True), ("thesis", False)):
        literal_against_events(mode, minimal_repair)
    for arguments in SEARCHES:
        searches(*arguments)
    random_search()
    whole_studies()


if __name__ == "__main__":
    main()
