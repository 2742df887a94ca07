"""What a planner sees first. On paper: weak parts fail in month 6, and strong ones in month 12."""

import pytest

from tests.studies.replacement_learning.cases import component, inputs_of
from tests.studies.support import checked_report, euros, in_both_languages, words_of
from turnstock.studies.replacement_learning import STUDY
from turnstock.studies.replacement_learning.inputs import COMPONENTS, PartRecord

IN_EUROS = {
    "periods_left": 55,
    "planned_cost": 500.0,
    "failure_cost": 900.0,
    "period_name": "month",
}


def run(inputs, evaluate_only=False):
    return in_both_languages(lambda: checked_report(STUDY, inputs, evaluate_only))


def on_paper(history=(), evaluate_only=False, **changes):
    inputs = inputs_of(component(**IN_EUROS, **changes), history, {6: 1.0}, {12: 1.0})
    return run(inputs, evaluate_only).glance


def test_strong_parts_stay_in_longer():
    old = PartRecord(component="Seal", system="Train 7", age=11, outcome="still running")
    glance = on_paper([old], current_age=4)
    # Thirteen replacements in 55 months, against four.
    assert glance.headline == (
        "Replace the next Seal after 11 months: that saves about €4,500 in 55 months."
    )
    assert [row.detail for row in glance.actions] == [
        "Today: replace after 4 months.",
        "Train 7 (11 months).",
    ]
    assert glance.notes == [
        "Why: parts that can last longer stay in, so you replace fewer, at €500 each."
    ]
    assert [marker.x for marker in glance.chart.markers] == [4, 11]


def test_weak_parts_come_out_sooner():
    glance = on_paper(chance_weak=1.0, current_age=9)
    # Nine failures, against ten replacements.
    assert glance.headline.endswith("after 5 months: that saves about €3,100 in 55 months.")
    assert glance.notes[0].endswith("avoid failures of €900 each.")


def test_while_the_quality_is_unknown_both_ages_are_given():
    learning = on_paper(current_age=4).actions[-1].detail
    assert "prove strong, replace after 11 months; if weak, after 5 months" in learning
    assert learning.endswith("is now 50%.")


def test_no_saving_no_age_for_today_and_scoring_only():
    same = on_paper(chance_weak=0.0, current_age=11)
    assert same.headline.endswith("no clear difference in cost.")
    assert same.notes == []
    assert "today's replacement age is empty" in words_of(on_paper())
    scored = on_paper(current_age=4, evaluate_only=True)
    assert scored.headline == "Today's practice costs about €6,500 in 55 months."


def test_many_components_are_counted():
    parts = [component(name=name, **IN_EUROS, current_age=2) for name in "ABCDE"]
    report = run(inputs_of(parts[0]).replacing(COMPONENTS, parts))
    saving = sum(each["saving"] for each in report.data["summary"])
    assert euros(report.glance.headline) == pytest.approx(saving, rel=0.005)
    assert report.glance.actions[2].title == "And 3 more, under Details"
