import json
import os
import subprocess
import sys
from datetime import date

import openpyxl
import pytest

from tests.support.cases import PUBLISHED, REFERENCE
from turnstock.cli.app import run

STEADY = REFERENCE / "steady.xlsx"


@pytest.fixture
def turnstock(capsys):
    def call(*arguments, code=0):
        assert run([str(argument) for argument in arguments]) == code
        printed = capsys.readouterr()
        if code:
            assert not printed.out
            return printed.err
        return json.loads(printed.out) if "--json" in arguments else printed.out

    return call


def reference(name):
    return json.loads((REFERENCE / name).read_text())


@pytest.mark.parametrize("kind", ["steady", "bursty"])
def test_the_reference_advice_from_the_workbook_the_plan_and_its_export(turnstock, tmp_path, kind):
    source, plan = REFERENCE / f"{kind}-underway.xlsx", tmp_path / "plan.turnstock"
    turnstock("import", source, plan)
    turnstock("export", plan, tmp_path / "plan.xlsx")
    before, (expected,) = plan.read_bytes(), reference(f"{kind}-underway-advice.json")["parts"]
    for path in (source, plan, tmp_path / "plan.xlsx"):
        (found,) = turnstock("advise", path, "--json")["parts"]
        found["expedite"] = [
            {name: order[name] for name in ("sent", "quantity", "fee")}
            for order in found["expedite"]
        ]
        assert {name: found[name] for name in expected} == expected
    assert plan.read_bytes() == before


@pytest.mark.parametrize("kind", ["steady", "bursty"])
def test_the_reference_results(turnstock, kind):
    policies = [word for name in PUBLISHED for word in ("--policy", name)]
    demand = REFERENCE / f"{kind}-demand.csv"
    found = turnstock(
        "simulate", REFERENCE / f"{kind}.xlsx", "--demand", demand, *policies, "--json"
    )
    for name, expected in reference(f"{kind}-results.json")["policies"].items():
        for figure, value in expected.items():
            assert found["policies"][name][figure] == pytest.approx(value, abs=1e-4), (name, figure)


def test_the_answer_comes_first_and_the_rest_when_asked_for(turnstock):
    asked = "simulate", STEADY, "--policy", "neither", "--patterns", 20
    short, whole = turnstock(*asked).splitlines(), turnstock(*asked, "--details")
    assert short[1].startswith("“Neither” costs €")
    assert "chance of finishing on time" in short[1]
    assert short[-1] == "With --details: All figures; Settings."
    assert not any("±" in line or line.endswith(" ") for line in short)
    assert all(text in whole for text in ("±", "Normal lead time", "20 demand patterns"))


@pytest.mark.parametrize("kind", ["steady", "bursty"])
def test_our_example_is_the_reference_case(turnstock, tmp_path, kind):
    turnstock("example", kind, tmp_path / "example.xlsx")
    options = "--policy", "weekly-top-up", "--patterns", 50, "--json"
    ours = turnstock("simulate", tmp_path / "example.xlsx", *options)
    assert ours == turnstock("simulate", REFERENCE / f"{kind}.xlsx", *options)


def test_the_example_under_way_ends_yesterday(turnstock, tmp_path):
    assert "underway" in turnstock("example")
    turnstock("example", "underway", tmp_path / "example.xlsx")
    (part,) = turnstock("advise", tmp_path / "example.xlsx", "--policy", "ration", "--json")[
        "parts"
    ]
    assert (part["date"], part["expedite"]) == (date.today().isoformat(), [])


def test_a_depot_is_advised_part_by_part_and_reported(turnstock, tmp_path):
    book, report = tmp_path / "depot.xlsx", tmp_path / "report.xlsx"
    turnstock("example", "depot", book)
    assert len(turnstock("advise", book, "--json", "--out", report)["parts"]) == 12
    assert "Advice" in openpyxl.load_workbook(report).sheetnames
    assert "Say which part" in turnstock("simulate", book, code=2)
    options = "--part", "0040100", "--set", "description=[red]x", "--set", "policy=neither"
    assert "0040100 [red]x" in turnstock("advise", book, *options)


def test_set_and_sweep_agree(turnstock):
    options = "--policy", "neither", "--patterns", 20, "--seed", 3, "--json"
    points = turnstock("sweep", STEADY, "--vary", "pool_size=8..12:2", *options)["points"]
    assert [point["settings"] for point in points] == [{"pool_size": n} for n in (8, 10, 12)]
    alone = turnstock("simulate", STEADY, "--set", "pool_size=10", *options)
    assert points[1]["policies"] == alone["policies"]


def test_fit_gives_the_published_sizes(turnstock, tmp_path):
    months = zip(
        range(3, 11), [1, 1, 0, 7, 3, 0, 2, 2], [18, 13, 16, 10, 7, 10, 2, 10], strict=True
    )
    lines = ["month,unplanned,project", *(f"2016-{m:02},{u},{p}" for m, u, p in months)]
    (tmp_path / "months.csv").write_text("\n".join(lines))
    found = turnstock("fit", tmp_path / "months.csv", "--json")
    assert found["unplanned"]["mean"] == pytest.approx(2 / 30)
    assert found["project"]["period_size"] == pytest.approx(7.4647, abs=1e-4)
    assert (
        turnstock("fit", REFERENCE / "steady-underway.xlsx", "--json")["project"]["periods"] == 74
    )


def test_a_list_is_previewed_and_then_imported(turnstock, tmp_path):
    plan, counts = tmp_path / "plan.turnstock", tmp_path / "counts.csv"
    turnstock("import", STEADY, plan, "--part", "007")
    counts.write_text("Part,On hand,Date\n007,9,01-03-2016\n")
    assert "--dates day-first" in turnstock("import-list", counts, plan, code=2)
    turnstock("import-list", counts, plan, "--dates", "day-first", "--preview")
    assert turnstock("advise", plan, "--json")["parts"][0]["stock"] == 11
    turnstock("import-list", counts, plan, "--dates", "day-first")
    assert turnstock("advise", plan, "--json")["parts"][0]["stock"] == 9
    assert turnstock("import-list", counts, plan, "--json")["changes"] == []
    assert "--replace" in turnstock("import", STEADY, plan, "--part", "007", code=2)


def test_a_study_runs_from_its_example_and_takes_an_override(turnstock, tmp_path):
    book = tmp_path / "study.xlsx"
    turnstock("example", "alert-stock", book)
    usual = turnstock("study", "alert-stock", book, "--json", "--out", tmp_path / "out.xlsx")
    blind = turnstock(
        "study", "alert-stock", tmp_path / "out.xlsx", "--set", "sensitivity=0", "--json"
    )
    assert blind["parts"][0]["cost"] > usual["parts"][0]["cost"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["advise", "nowhere.xlsx"], "There is no file"),
        (["advise", "nowhere.turnstock"], "There is no plan"),
        (["advise", REFERENCE / "steady-results.json"], "not a"),
        (["advise", STEADY, "--policy", "best"], "Policy must be one of"),
        (["advise", STEADY, "--set", "expedited_days=30"], "must be shorter than the normal"),
        (["advise", STEADY, "--set", "pool_size"], "NAME=VALUE"),
        (["advise", STEADY, "--out", STEADY], "is being read"),
        (["simulate", STEADY, "--set", "pool_size=-1"], "Pool size must be"),
        (["simulate", STEADY, "--patterns", 0], "Demand patterns must be"),
        (["simulate", STEADY, "--seed", -1], "Random seed must be"),
        (["sweep", STEADY, "--vary", "pool_size=1..9999999"], "the limit is"),
        (["sweep", STEADY, "--vary", "colour=1..2"], "cannot be varied"),
        (["study", "astrology", STEADY], "There is no study"),
        (["example", "steady", "nowhere/book.xlsx"], "nowhere"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(turnstock, arguments, words):
    assert words in turnstock(*arguments, code=2)


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="only Linux can lack a display")
def test_without_a_display_the_window_says_so_and_prints_the_advice():
    ways = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in ways}
    command = [sys.executable, "-m", "turnstock_desktop", "--example"]
    printed = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert printed.stdout.startswith("There is no display")
    assert "Units kept for defects" in printed.stdout


def test_a_setting_with_two_readings_needs_its_decimal_mark(turnstock):
    def cost(*options):
        common = "simulate", STEADY, "--patterns", 5, "--policy", "weekly-top-up", "--json"
        return turnstock(*common, "--set", *options)["policies"]["weekly-top-up"]["total_cost"]

    thousands = cost("unavailability_cost=1.250", "--decimal", "comma")
    assert thousands == cost("unavailability_cost=1250") > cost("unavailability_cost=1.250")
    assert cost("expedite_fees=30,35") == cost("expedite_fees=30 35") != cost("expedite_fees=30.35")
    assert "--decimal comma" in turnstock("advise", STEADY, "--set", "overdue_cost=1,250", code=2)


def test_a_list_in_doubt_waits_for_its_kind(turnstock, tmp_path):
    plan, counts = tmp_path / "plan.turnstock", tmp_path / "list.csv"
    turnstock("import", STEADY, plan)
    counts.write_text("Artikel;Datum;Aantal\nsteady;1 maart 2016;3\n")
    assert "confirm it with --kind" in turnstock("import-list", counts, plan, code=2)
    turnstock("import-list", counts, plan, "--kind", "counts")
    assert turnstock("advise", plan, "--json")["parts"][0]["stock"] == 3


def test_a_depots_advice_lists_the_things_to_do_and_sums_up_the_rest(turnstock, tmp_path):
    turnstock("example", "depot", book := tmp_path / "depot.xlsx")
    parts = turnstock("advise", book, "--json")["parts"]
    lines = turnstock("advise", book).splitlines()
    listed = [line[2:9] for line in lines if line.startswith("- ")]
    expedited = {part["part"] for part in parts if part["expedite"]}
    assert expedited
    assert set(listed[: len(expedited)]) == expedited
    assert f"{len(parts) - len(listed)} parts need nothing today" in lines


def test_a_sweep_is_confirmed_when_asked(turnstock):
    sweep = "sweep", STEADY, "--vary", "pool_size=11..12", "--policy", "neither", "--patterns", 20
    assert "1 more unit would save about €" in turnstock(*sweep, "--confirm")
    assert "would save" not in turnstock(*sweep)
    demand = "--demand", REFERENCE / "steady-demand.csv"
    assert "cannot go with --demand" in turnstock(*sweep, "--confirm", *demand, code=2)
