"""What a planner sees first. A second visit costs €100, and shipping €25."""

from dataclasses import replace

import pytest

from tests.studies.first_visit_kit.cases import inputs_of
from tests.studies.support import bars_of, checked_report, in_both_languages
from turnstock.studies.first_visit_kit import STUDY
from turnstock.studies.first_visit_kit.inputs import FAULTS


def glance_of(evaluate_only=False, **fault):
    """Part 1 is always needed, part 2 in half of the jobs, and part 3 never."""
    inputs = inputs_of([10, 10, 20], chances=[1, 0.5, 0], **fault)
    return in_both_languages(lambda: checked_report(STUDY, inputs, evaluate_only)).glance


def test_what_to_add_and_leave_out_worked_on_paper():
    glance = glance_of(current_kit="1; 3")
    # Today 25 + 20 unused + half of 125; with parts 1 and 2, 25 + half of 10.
    assert bars_of(glance.chart) == pytest.approx([107.5, 30])
    assert glance.headline == "Change the kit for “F”: that saves about €78 a job."
    assert glance.actions[0][:4] == (
        "“F”: add part 2; leave out part 3",
        "Fixed at the first visit: from 50% to 100%.",
        "",
        "saves €78 a job",
    )
    assert glance.notes == [
        "Why: you spend €62 a job less on second visits. And €16 less on unused parts."
    ]


def test_keeping_scoring_and_having_no_kit():
    kept = glance_of(current_kit="1; 2")
    assert kept.headline.startswith("Keep today’s kit")
    assert (kept.actions[0].title, kept.notes) == ("“F”: keep sending parts 1 and 2", [])
    assert glance_of(True).headline == "Today’s kit costs €125 a job."
    without = glance_of()
    assert without.actions[0].title == "“F”: send parts 1 and 2"
    assert "no current kit" in without.notes[-1]


def test_a_target_that_costs_money_is_not_called_a_saving():
    inputs = inputs_of([50], chances=[0.2], first_visit_target=0.9)
    glance = in_both_languages(lambda: checked_report(STUDY, inputs)).glance
    # 25 + 80% of 50, against 20% of 125.
    assert glance.headline.endswith("meeting your target costs €40 a job more.")
    assert glance.actions[0][2:4] == ("€40 a job more", "")


def test_many_fault_codes_are_counted():
    inputs = inputs_of([10], chances=[1])
    records = dict(inputs.records)
    for sheet in (FAULTS.name, "KitChances"):
        records[sheet] = [replace(records[sheet][0], fault_code=code) for code in "ABCDEFG"]
    many = replace(inputs, records=records)
    glance = in_both_languages(lambda: checked_report(STUDY, many)).glance
    assert glance.headline == "Change the kit for every fault code: that saves about €100 a job."
    assert glance.actions[-1].title == "And 3 more, under Details"
