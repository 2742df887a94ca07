from dataclasses import replace

import pytest

from tests.support.cases import REFERENCE, day, fresh_part
from turnstock.common.errors import InputError
from turnstock.common.progress import CancelledError, Progress
from turnstock.plan.journal import Closed
from turnstock.scenarios.agreement.report import agreement_report
from turnstock.scenarios.agreement.search import Targets, Terms, prepare_agreement
from turnstock.scenarios.comparison import compare_policies, compare_scenarios
from turnstock.scenarios.review.replays import review
from turnstock.scenarios.runs import Run, Sample, known_tuning, simulate_own_policy
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.sweep import Axis, sweep
from turnstock.workbooks.sources import read_source

RUN = Run(Sample(100))


@pytest.fixture
def scenario():
    return Scenario.of(fresh_part(policy="expedite-all"))


def test_equal_results_show_no_clear_difference(scenario):
    report = compare_policies(scenario.varied({"pool_size": 99}), ["neither", "ration"], RUN)
    assert "no clear difference" in report.headline
    assert report.tables[0].rows[1][2] == "no clear difference"


def test_a_paired_difference_is_sharper_than_either_cost(scenario):
    report = compare_policies(scenario, ["expedite-all", "expedite"], RUN)
    (_, base, *_), (_, other, difference, *_) = report.tables[0].rows
    assert difference.mean == pytest.approx(other.mean - base.mean)
    assert difference.margin < min(base.margin, other.margin)


def test_scenarios_side_by_side_share_their_demand(scenario):
    dearer = replace(scenario.varied({"fee_level": 2}), name="dearer")
    fees = compare_scenarios([scenario, dearer], RUN, Progress()).tables[1].rows[0]
    assert fees[2].mean == pytest.approx(2 * fees[1].mean)


def test_levers_keep_what_they_should(scenario):
    longer = scenario.varied({"project_days": 480}).settings
    assert (longer.project_end, longer.project_mean * 480) == (day(480), pytest.approx(86))
    busier = scenario.varied({"burstiness": 3, "demand_level": 2}).settings
    assert (busier.unplanned_mean, busier.unplanned_burstiness) == pytest.approx((4 / 30, 3))


def test_a_smaller_pool_from_today_leaves_the_shelf_first():
    part = read_source(REFERENCE / "steady-underway.xlsx").contents.part()
    state = Scenario.of(part, from_today=True).varied({"pool_size": 2}).case.state
    assert (state.day, state.stock, state.in_repair) == (day(75), 0, 2)


def test_a_sweeps_points_are_plain_simulations_and_impossible_ones_are_marked(scenario):
    axes, partials = [Axis.over("pool_size", 9, 10), Axis.over("expedited_days", 19, 20)], []
    report = sweep(scenario, axes, ["neither"], RUN, Progress(on_partial=partials.append))
    points = report.data["points"]
    assert [bool(point["policies"]) for point in points] == [True, False, True, False]
    assert "must be shorter" in points[1]["skipped"]
    alone = simulate_own_policy(scenario.varied({"pool_size": 10, "policy": "neither"}), RUN)
    assert points[2]["policies"]["neither"] == alone.figures()
    assert report.charts[1].values[1] == [None, None]
    assert partials[0].headline == "1 of 4 points are done."


def test_an_absurd_sweep_is_refused_with_the_limit(scenario):
    with pytest.raises(InputError, match="limit is 2,500"):
        Axis.over("pool_size", 1, 10**12)
    with pytest.raises(InputError, match="limit is 2,000,000,000"):
        sweep(scenario, [Axis.over("pool_size", 1, 2000)], ["neither"], Run(Sample(100_000)))


def test_a_sweep_can_be_cancelled(scenario):
    progress = Progress(on_partial=lambda _: progress.cancel())
    with pytest.raises(CancelledError):
        sweep(scenario, [Axis.over("pool_size", 1, 500)], ["neither"], RUN, progress)


def service(scenario, terms):
    return simulate_own_policy(scenario.varied(terms._asdict()), RUN)


def test_each_limit_meets_the_targets_and_one_step_further_does_not(scenario):
    targets = Targets(service_unplanned=0.9, service_project=0.95)
    found = prepare_agreement(scenario, targets, RUN)
    for terms, name, step in (
        (found.smallest_pool, "pool_size", -1),
        (found.longest_expedited, "expedited_days", 1),
    ):
        further = terms._replace(**{name: getattr(terms, name) + step})
        assert targets.met_by(service(scenario, terms), 1)
        assert not targets.met_by(service(scenario, further), 1)
    assert len(found.pick.outcome.costs) == 400
    assert found.pick.today.costs[:100].tolist() != found.tried[found.today].costs.tolist()
    report = agreement_report(found)
    for words in ("One day more", "twice as bursty"):
        assert words in " ".join(report.notes)
    terms = {name: values for name, *values in report.tables[0].rows}
    assert terms["Pool size (units)"] == [11, found.pick.terms.pool_size]
    assert terms["Fees and shortages"] == [found.pick.today.cost, found.pick.outcome.cost]
    assert "Expedite requests a week" in terms


def test_terms_that_fall_short_are_mended_by_one_change_and_concede_nothing(scenario):
    found = prepare_agreement(scenario.varied({"pool_size": 8}), Targets(), RUN)
    (pool, repair, expedited), today = found.pick.terms, found.today
    assert (pool, repair) == (8, today.repair_days)
    assert agreement_report(found).headline == (
        f"Agree on an expedited lead time of {expedited} day{'s' * (expedited > 1)} instead of 7. "
        "On today's terms, too few jobs get their part at once."
    )


def test_a_sweep_confirms_its_cheapest_point_with_the_tuned_policy(scenario, monkeypatch):
    monkeypatch.setattr("turnstock.scenarios.runs._tuned", {})
    monkeypatch.setattr("turnstock.scenarios.tuning.search._PROCESSOR_SECONDS", 0.1)
    scenario, axes = scenario.varied({"policy": "look-ahead"}), [Axis.over("pool_size", 12, 13)]
    report = sweep(scenario, axes, ["look-ahead"], Run(Sample(20)), confirms=True)
    assert known_tuning(scenario.varied({"pool_size": 13}).case).tuned
    assert report.headline.startswith("2 more units would save about €")
    assert report.figures[0].value == f"€{round(report.tables[0].rows[1][2].mean, -2):,.0f}"


def test_a_sweep_and_an_agreement_agree_on_how_things_stand_now(scenario):
    scenario, run = scenario.varied({"policy": "neither"}), Run(Sample(10))
    swept = sweep(scenario, [Axis.over("pool_size", 11, 13)], ["neither"], run, confirms=True)
    agreed = prepare_agreement(scenario, Targets(), run)
    assert swept.tables[0].rows[0][2] == agreed.pick.today.cost
    shown = round(agreed.pick.today.cost.mean, -2)
    assert swept.figures[0].note == f"instead of €{shown:,.0f}"
    assert (swept.glance.table.marked, swept.glance.table.rows[0][:2]) == ([0], (11, shown))
    assert agreement_report(agreed).glance.table.rows[-1][:2] == ["Fees and shortages", shown]


def test_a_sweep_in_which_nothing_is_cheaper_says_to_change_nothing(scenario):
    axes = [Axis.over("pool_size", 8, 11)]
    report = sweep(scenario, axes, ["expedite-all"], Run(Sample(10)), confirms=True)
    assert report.glance.headline.startswith("Keep it as it is")


def test_looking_back_sets_what_was_done_beside_the_advice_and_the_old_way():
    """A job was put off at €150, although the shelf was full."""
    part = fresh_part(pool_size=40).after(Closed(0, 1, 0, 0), Closed(0, 0, 0, 0))
    glance = review(part, part.settings, ["look-ahead", "ration-expedite", "neither"]).glance
    assert glance.headline == (
        "The 2 days so far cost €150. Always following the advice would have cost €150 less. "
        "Most of that is in project jobs that are no longer put off."
    )
    assert [row[:2] for row in glance.table.rows] == [
        ("What was done", 150), ("Turnstock's advice", 0), ("The old way", 0),
    ]  # fmt: skip


def test_the_cheapest_mix_is_that_of_trying_every_one(scenario):
    scenario = scenario.varied({"policy": "neither"})
    targets = Targets(service_unplanned=0.9, unit_price=900, repair_day_price=400)
    found = prepare_agreement(scenario, targets, RUN)
    grid = [Terms(pool, days, 7) for pool in range(11, 22) for days in range(8, 21)]
    outcomes = {terms: service(scenario, terms) for terms in grid}
    totals = {
        terms: outcome.cost.mean + 900 * (terms.pool_size - 11) + 400 * (20 - terms.repair_days)
        for terms, outcome in outcomes.items()
        if targets.met_by(outcome, 1)
    }
    assert found.pick.terms == min(totals, key=totals.get)


def test_targets_that_no_terms_meet_are_said_to_be_so(scenario):
    hopeless = scenario.varied({"batch_size": 2000, "demand_level": 20})
    report = agreement_report(prepare_agreement(hopeless, Targets(), Run(Sample(5))))
    assert report.headline.startswith("No pool size or lead time")


def test_a_review_under_the_policy_that_was_followed_repeats_what_was_done():
    part = read_source(REFERENCE / "steady-underway.xlsx").contents.part()
    data = review(part, part.settings, ["ration-expedite", "neither"]).data
    for name in ("total_cost", "service_project", "parts_expedited", "average_stock"):
        assert data["policies"]["ration-expedite"][name] == pytest.approx(data["actual"][name])
    assert data["hindsight_bound"] <= min(one["total_cost"] for one in data["policies"].values())


def test_terms_that_already_suffice_are_not_talked_down_without_their_cost(scenario):
    lax = Targets(service_unplanned=0.6, service_project=0.6)
    report = agreement_report(prepare_agreement(scenario, lax, RUN))
    assert report.headline.startswith("Today's terms meet the targets.")
    assert "higher than on today's terms" in " ".join(report.notes)
