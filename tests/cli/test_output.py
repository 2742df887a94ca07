"""What a script gets to read from the real program."""

import json
import os
import subprocess
import sys
from datetime import date

import pytest

from turnstock.cli.app import run
from turnstock.cli.output import deliver
from turnstock.common.report import Column, Format, Glance, Report, Table
from turnstock.common.states import Action

# The report stands in for a command's; the printing from C is what HiGHS does on some problems.
PROGRAM = """
import ctypes, os, sys, types
from turnstock import cli
from turnstock.cli.output import deliver
from turnstock.common.report import Report

def run(_):
    ctypes.CDLL("ucrtbase" if os.name == "nt" else None).puts(b"HighsMipSolverData::chatter")
    text = "\\u22125 \\u20ac \\u0141\\u00f3d\\u017a"
    deliver(Report("", text, data={"n": 1}), "--json" in sys.argv)

sys.modules["turnstock.cli.app"] = types.SimpleNamespace(run=run)
if "--legacy" in sys.argv:
    sys.stdout.reconfigure(encoding="cp1252")
cli.main()
"""


def printed(*arguments, **environment):
    usual = {
        k: v for k, v in os.environ.items() if k not in ("PYTHONUNBUFFERED", "PYTHONIOENCODING")
    }
    return subprocess.check_output(
        [sys.executable, "-c", PROGRAM, *arguments], env=usual | environment
    )


def test_the_solver_cannot_print_into_the_json():
    assert json.loads(printed("--json")) == {"n": 1}


def test_redirected_output_is_utf_8_whatever_the_code_page():
    assert printed("--legacy").decode().strip() == "−5 € Łódź"


def test_a_chosen_code_page_keeps_the_minus_sign():
    assert printed(PYTHONIOENCODING="cp1252").decode("cp1252").strip() == "-5 € ?ódz"


def test_remarks_that_do_not_fit_beside_a_table_go_under_it(capsys):
    columns = [Column("Part", Format.TEXT), Column("Units"), Column("Why", Format.TEXT)]
    for remark, last_line in (("late", "Pump      2  late"), ("late " * 50, "  late late")):
        deliver(Report("", "Buy.", tables=[Table("", columns, [("Pump", 2, remark)])]), False)
        printed = capsys.readouterr().out
        assert printed.splitlines()[-1].startswith(last_line)
    assert "Pump      2\n  Pump: late" in printed


def test_wildcards_in_arguments_are_left_alone(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "steady").touch()
    monkeypatch.setattr(sys, "argv", ["turnstock", "example", "st?ad*"])
    monkeypatch.setattr("typer.core.os", type("Windows", (), vars(os) | {"name": "nt"}))
    assert run(None) == 2
    assert "“st?ad*”" in capsys.readouterr().err


@pytest.mark.parametrize("command", [[], ["advise"], ["import"]])
def test_help_shows_flags_without_a_value(command, capsys):
    assert run([*command, "--help"]) == 0
    shown = capsys.readouterr().out
    assert "help" in shown
    assert "bool" not in shown.casefold()


def test_the_glance_is_printed_first_and_the_details_only_when_asked_for(capsys):
    action = Action("Buy 2 pumps", "Now 3", "€900", "saves €40")
    glance = Glance("Buy.", [action], notes=["Fewer trains wait."])
    table = Table("All", [Column("Due", Format.DATE)], [(date(2027, 7, 6),)])
    report = Report("", "The long answer.", tables=[table], glance=glance).with_notes("Not stored.")
    deliver(report, False, details=False)
    assert capsys.readouterr().out.splitlines() == [
        "Buy.", "", "- Buy 2 pumps (€900, saves €40)", "    Now 3", "", "Fewer trains wait.",
        "Not stored.", "", "With --details: All.",
    ]  # fmt: skip
    deliver(report, False, details=True)
    lines = capsys.readouterr().out.splitlines()
    assert (lines[:2], lines[-1]) == (["The long answer.", "Not stored."], "Tue 6 Jul 2027")
