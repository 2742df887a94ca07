"""What the tests of every study do alike."""

import csv
import json
import re
from dataclasses import asdict
from datetime import date
from pathlib import Path

import pytest

from turnstock.common.language import current_language, use_language
from turnstock.common.progress import Progress
from turnstock.common.report import HeatMap
from turnstock.studies import running

_DATA = Path(__file__).parents[1] / "data"


def reference_rows(kind, name):
    with (_DATA / kind / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def checked_report(study, inputs, evaluate_only=False, progress=None):
    """Every report must have whole rows, no NaN, and data that JSON holds as it is."""
    report = running.run_study(study, inputs, evaluate_only, progress or Progress())
    json.dumps(asdict(report), allow_nan=False, default=date.isoformat)
    assert json.loads(json.dumps(report.data)) == report.data
    assert "$number" not in running.to_json(study, inputs, report)
    assert all(len(row) == len(table.columns) for table in report.tables for row in table.rows)
    assert report.data["summary"]
    for entry in report.data["summary"]:
        _check_summary(entry, evaluate_only)
    check_glance(study, inputs, report)
    return report


def check_glance(study, inputs, report):
    """Short and plain, its tiles add up, and it is still there after the plan is reopened."""
    glance = report.glance
    assert 1 <= len(glance.actions) <= 5
    assert not isinstance(glance.chart, HeatMap | None)
    assert len(getattr(glance.chart, "layers", ())) <= 4
    assert glance.table is None or len(glance.table.columns) <= 5
    assert not re.search(r"±|∞|\bnan\b|[Pp]olic(y|ies)|[Bb]eleid", words_of(glance))
    values = [tile.value for tile in report.figures]
    if len(values) == 3 and all("€" in value for value in values):
        today, advised, saving = map(euros, values)
        assert today - advised == pytest.approx(saving, rel=1e-9, abs=1e-6)
    kept = running.from_json(study, running.to_json(study, inputs, report))[1].glance
    assert kept == glance


def words_of(glance):
    rows = [text for action in glance.actions for text in action[:4] if text]
    return "\n".join([glance.headline, *rows, *glance.notes])


def euros(text):
    """The first amount in it."""
    sign, digits = re.search(r"(−?)€\s?([\d.,]*\d)", text).groups()
    if current_language() == "nl":
        digits = digits.translate(str.maketrans(",.", ".,"))
    return float(digits.replace(",", "")) * (-1 if sign else 1)


def bars_of(chart):
    """The length of each bar."""
    return [sum(values) for values in zip(*(layer.values for layer in chart.layers), strict=True)]


def in_both_languages(make_report):
    """The English report, once the Dutch one has shown no English sentence."""
    use_language("nl")
    dutch = words_of(make_report().glance)
    assert not re.search(r"\b(the|and|you|today|a year|a job|more)\b|[{}]", dutch, re.IGNORECASE)
    use_language("en")
    return make_report()


def _check_summary(entry, evaluate_only):
    figures = [
        f"{key}{end}" for key in ("current_cost", "best_cost", "saving") for end in ("", "_se")
    ]
    assert list(entry) == ["name", "cost_per", *figures]
    current, best, saving = (entry[key] for key in figures[::2])
    assert (best is None) == evaluate_only
    if current is None or best is None:
        assert saving is None
    else:
        assert best + saving == pytest.approx(current)


def summary_of(report):
    """Of its only subject: the name, the time that costs are for, today's cost and the best."""
    (entry,) = report.data["summary"]
    return [entry[key] for key in ("name", "cost_per", "current_cost", "best_cost")]


def titled(items, title):
    (item,) = (item for item in items if item.title == title)
    return item


def places(problems):
    return [(problem.sheet, problem.record, problem.field) for problem in problems]


def example_from_a_dutch_workbook(study, folder):
    use_language("nl")
    running.write_inputs(study, folder / "example.xlsx", study.example())
    return running.read_inputs(study, folder / "example.xlsx")


def assert_can_be_exported_and_kept(study, folder, inputs, report):
    running.export_result(study, folder / "report.xlsx", inputs, report)
    assert running.read_inputs(study, folder / "report.xlsx") == inputs
    assert running.from_json(study, running.to_json(study, inputs, report))[1] is not None
