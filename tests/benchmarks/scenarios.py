"""The speed of decisions, simulations and sweeps. With `table`, our results beside the thesis's."""

import resource
import sys

import numpy as np

from tests.benchmarks.measuring import record, timed
from tests.support import simpy_depot
from tests.support.cases import PUBLISHED, fresh_part
from tests.support.published_figures import MEAN_COSTS, THESIS
from tests.support.published_rules import SampledRules
from turnstock.model.published_case import FIRST_DAY
from turnstock.plan.journal import Decided
from turnstock.plan.routine.days import Noon, closing
from turnstock.plan.views.briefing import Briefing
from turnstock.plan.views.charts import part_charts
from turnstock.policies import explanation
from turnstock.policies.advice import Appraisal
from turnstock.policies.catalogue import build_policy
from turnstock.policies.look_ahead.constants import default_tuning
from turnstock.scenarios.runs import Run, Sample, simulate
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.simulator.engine import play
from turnstock.scenarios.simulator.patterns import draw_patterns
from turnstock.scenarios.sweep import Axis, sweep
from turnstock.scenarios.warm_up import warm_up


def mornings(part, unplanned, project):
    """The part on each morning of one pattern, following the advice."""
    for noon in map(Noon, unplanned.tolist(), project.tolist(), strict=True):
        yield part
        decision = Appraisal(part.case).decision
        part = part.after(Decided(decision))
        part = part.after(closing(part, noon, decision))


def decisions(bursty, target):
    """Both methods decide the same 960 mornings. Our time includes playing each day."""
    part, random = fresh_part(bursty=bursty), np.random.default_rng(0)
    (block,) = draw_patterns(part.case, 4, 0)
    cases = [
        one.case
        for row in zip(block.unplanned, block.project, strict=True)
        for one in mornings(part, *row)
    ]
    policy = build_policy("ration-expedite", part.case)
    exact = timed(lambda: [play(part.case, policy, block) for _ in range(50)], 5).cpu_seconds / 50
    sampled = timed(lambda: [SampledRules(case, random).decide() for case in cases], 2).cpu_seconds
    kind = "bursty" if bursty else "steady"
    record(f"Exact decision, {kind}", 1e6 * exact / len(cases), "µs")
    record(f"Sampled decision, {kind}", 1e6 * sampled / len(cases), "µs")
    record(f"Exact against sampled, {kind}", sampled / exact, "times", at_least=target)


def plain_simulation():
    case = fresh_part().case
    (block,) = draw_patterns(case, 250, 0)
    rows = list(zip(block.unplanned.tolist(), block.project.tolist(), strict=True))
    for name in ("neither", "expedite-all"):
        plan, policy = getattr(simpy_depot, name.replace("-", "_")), build_policy(name, case)
        ours = timed(lambda policy=policy: play(case, policy, block)[0][:, :4].sum(), 20)
        theirs = timed(
            lambda plan=plan: sum(
                simpy_depot.Depot(case.settings, FIRST_DAY, *row, plan).cost for row in rows
            ),
            3,
        )
        assert ours.result == theirs.result
        record(
            f"Against SimPy, {name}", theirs.cpu_seconds / ours.cpu_seconds, "times", at_least=50
        )


def whole_runs():
    steady, bursty = (Scenario.of(fresh_part(bursty=kind)) for kind in (False, True))
    one = timed(lambda: simulate(steady, PUBLISHED, Run(cores=1)), 2)
    every = timed(lambda: simulate(steady, PUBLISHED, Run()), 2)
    assert all(np.array_equal(one.result[n].totals, every.result[n].totals) for n in PUBLISHED)
    record("Six policies, 1,000 patterns, steady", every.seconds, "s", at_most=5)
    record(
        "The same, bursty",
        timed(lambda: simulate(bursty, PUBLISHED, Run())).seconds,
        "s",
        at_most=5,
    )
    record("All cores against one, with identical results", one.seconds / every.seconds, "times")
    tenfold = timed(lambda: simulate(steady, PUBLISHED, Run(Sample(10_000))))
    record("Ten times the patterns", tenfold.seconds / every.seconds, "times", at_most=11)
    record(
        "Peak memory", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, "MB", at_most=500
    )
    axes = [Axis.over("pool_size", 8, 14), Axis.over("expedited_days", 1, 13)]
    for name, policies in (
        ("ration-expedite", PUBLISHED[:1]),
        ("six policies", PUBLISHED),
        ("look-ahead", ["look-ahead"]),
    ):
        swept = timed(lambda policies=policies: sweep(steady, axes, policies, Run(Sample(200))))
        most = 10 if name == "look-ahead" else 30
        record(f"7 x 13 sweep, 200 patterns, {name}", swept.seconds, "s", at_most=most)


def large_part():
    for policy in ("ration-expedite", "look-ahead"):
        scenario = Scenario.of(
            fresh_part(bursty=True, pool_size=110, repair_days=60, policy=policy)
        )
        part = fresh_part(**vars(scenario.varied({"demand_level": 10}).settings))
        (block,) = draw_patterns(part.case, 1, 0)

        def advise(morning):
            appraisal = Appraisal(morning.case)
            briefing = Briefing.of(morning, default_tuning(morning.case), appraisal)
            return explanation.reasons(appraisal), part_charts(briefing, appraisal)

        days = list(mornings(part, block.unplanned[0], block.project[0]))[::8]
        slowest = max(timed(lambda morning=morning: advise(morning)).seconds for morning in days)
        record(f"Slowest explained advice for 110 units, {policy}", slowest, "s", at_most=1)


def table():
    for kind, costs in MEAN_COSTS.items():
        scenario = Scenario.of(fresh_part(bursty=kind == "bursty"))
        for name, found in simulate(scenario, PUBLISHED, Run(Sample(20_000))).items():
            mean, error = costs[name]
            gap = (found.cost.mean - mean) / np.hypot(error, found.cost.standard_error)
            service = 100 * found.service_unplanned.mean, 100 * found.service_project.mean
            print(
                f"{kind} {name}: thesis {THESIS[name]}, ours {found.cost.mean:,.0f} ± "
                f"{found.cost.margin:.0f} at {service[0]:.1f} / {service[1]:.1f}, "
                f"{gap:+.1f} standard errors from the reference"
            )


def main():
    warm_up()
    if sys.argv[1:] == ["table"]:
        table()
        return
    decisions(bursty=False, target=1000)
    decisions(bursty=True, target=700)
    plain_simulation()
    whole_runs()
    large_part()


if __name__ == "__main__":
    main()
