"""The Pools page, and the morning's advice after a scrapping."""

import re

import openpyxl

from tests.support.pools import depot_of, priced, project
from turnstock.plan.journal import Closed, Incident
from turnstock_desktop.pages.pools import page
from turnstock_desktop.pages.pools.page import SIZING
from turnstock_desktop.widgets.basics import Button

SHORT = priced("<b>short", purchase_days=30)
IDLE = priced("idle", pool_size=9, unplanned_mean=0)
UNPRICED = priced("unpriced", unit_price=None)


def at_pools(planner, *parts):
    planner.open(depot_of(*parts))
    planner.go("pools")
    return planner


def sizes(planner):
    return [part.settings.pool_size for part in planner.workspace.contents.parts.values()]


def test_it_answers_unasked_and_a_purchase_is_one_step_that_can_be_undone(planner):
    at_pools(planner, SHORT, IDLE, UNPRICED)
    assert "Buy 3 units for €30,000 and let 9 units go." in planner.screen
    assert "no price: unpriced." in planner.screen
    planner.fill("Budget", "25000")
    assert "not yet for what you typed" in planner.screen
    planner.press("Return")
    assert "All that pays takes €30,000" in planner.screen
    planner.click("<b>short: buy 2 units")
    short = planner.workspace.contents.part("<b>short")
    assert (short.stock, short.state.on_order, sizes(planner)) == (3, 2, [5, 9, 3])
    assert "Done" in planner.screen
    assert "The plan has changed" not in planner.screen
    planner.press("Return", "Ctrl+Z")
    assert sizes(planner) == [3, 9, 3]


def test_a_whole_list_is_applied_as_one_step_and_leaves_the_other_list_alone(planner):
    at_pools(planner, SHORT, priced("short too"), IDLE)
    planner.click("Buy all…")
    assert "Buy 6 units for €60,000?" in planner.screen
    planner.press("Return")
    assert sizes(planner) == [6, 6, 9]
    planner.press("Ctrl+Z")
    assert sizes(planner) == [3, 3, 9]


def test_prices_are_pasted_and_the_assumed_rate_is_corrected(planner):
    at_pools(planner, priced("first", unit_price=None), UNPRICED)
    assert "needs the price of a new unit" in planner.screen
    planner.click("Enter prices…")
    planner.paste("unpriced\t10000\nfirst\t0")
    planner.click("Store")
    assert "first: Price of a new unit" in planner.screen
    planner.control("Prices").setFocus()
    planner.paste("first\t")
    planner.click("Store")
    assert "unpriced: buy 3 units" in planner.screen
    assert "no price: first." in planner.screen
    planner.click("Check…")
    planner.type("20\n")
    assert planner.workspace.contents.part("unpriced").settings.holding_rate == 0.2
    assert "is assumed to cost" not in planner.screen
    assert planner.page.sizing.pools[0].costs.holding == 2_000


def test_units_that_are_away_go_later_and_other_changes_mark_the_answer(planner):
    at_pools(planner, IDLE.after(Closed(2, 0, 2, 0)), UNPRICED)
    assert "7 can go at once, the others when they are back." in planner.screen
    planner.click("idle: let 9 units go")
    assert (sizes(planner), "None on the shelf" in planner.screen) == ([2, 3], True)
    planner.workspace.act(lambda plan: page.resize_pools(plan, {planner.part: 12}))
    assert "Changed since" in planner.screen
    assert "The plan has changed" in planner.screen
    planner.click("Work it out again")
    assert "idle: let 12 units go" in planner.screen


def test_the_workbook_and_the_one_page_are_saved(planner):
    many = [priced(f"{n} {'long name ' * 9}", pool_size=n, unplanned_mean=0) for n in range(1, 15)]
    at_pools(planner, SHORT, *many)
    assert "Let 105 units go".lower() in planner.screen
    assert "let 1 unit go" not in planner.screen
    planner.click("11 more")
    assert "let 1 unit go" in planner.screen
    planner.answer_file_dialogs("pools.xlsx", "pools.pdf")
    planner.click("Export…")
    planner.click("One page (PDF)…")
    assert "Purchases" in openpyxl.load_workbook(planner.folder / "pools.xlsx").sheetnames
    assert len(re.findall(rb"/Type /Page\b", (planner.folder / "pools.pdf").read_bytes())) == 1


def test_a_rough_answer_cannot_be_applied_and_stops_when_the_planner_leaves(planner, monkeypatch):
    def never_ready(progress):
        while not progress._cancelled.wait(0.01):
            pass
        progress.check()

    planner.open(depot_of(SHORT, IDLE))
    jobs = planner.workspace.jobs
    with monkeypatch.context() as patch:
        patch.setattr(page, "wait_for_simulation", never_ready)
        planner.window.show_page("pools")
        planner.qtbot.waitUntil(lambda: "Rough" in planner.screen)
        assert planner.page.curve.chart.series
        assert not any(one.isEnabled() for one in planner.visible(Button) if one.text() == "Buy")
        planner.window.show_page("today")
        assert not jobs.is_running(SIZING)
        planner.window.show_page("pools")
        assert jobs.is_running(SIZING)
        planner.workspace.stop(SIZING)
        assert "stopped before it was finished" in planner.screen
    planner.click("Work it out again")
    assert "Rough" not in planner.screen


def test_after_a_scrapping_the_morning_offers_to_buy_again(planner):
    scrapped = Incident("scrapped", quantity=1)
    planner.open(depot_of(SHORT.after(scrapped), IDLE.after(scrapped)))
    assert "<b>short: 1 unit was scrapped. Buying 1 again for €10,000 pays" in planner.screen
    assert "does not clearly pay" not in planner.screen
    planner.go("part")
    planner.click("Buy")
    assert "scrapped" not in planner.screen
    assert "On order: 1" in planner.screen
    assert "In repair: 0" in planner.screen
    planner.choose("Part", "idle")
    assert "Buying again does not clearly pay." in planner.screen


def test_units_that_a_project_needs_go_only_after_a_question(planner):
    dear = priced(
        "dear", pool_size=14, unit_price=500_000.0, **project(1, 100, 30), project_mean=0.3
    )
    at_pools(planner, dear)
    (change,) = planner.page.left.changes
    assert change.title == f"dear: let {-change.added} units go after Wed 8 Jun"
    assert f"Change no pool today. {-change.added} units can go once their" in planner.screen
    assert "Saved a year: €0" in planner.screen
    planner.click(change.title)
    assert sizes(planner) == [14]
    assert "dear: If they go now, the chance of finishing on time falls" in planner.screen
    planner.click("Apply")
    assert sizes(planner) == [change.size]


def test_units_that_pay_only_during_a_project_are_to_be_borrowed(planner):
    hired = priced("hired", unplanned_mean=0, project_mean=0.5, **project(1, 365, 180))
    at_pools(planner, hired, SHORT)
    (change,) = planner.page.left.changes
    assert change.title == f"hired: borrow {change.added} units for its project"
    assert [one.part.id for one in planner.page.purchases.changes] == [SHORT.id]
    assert "Today: buy 3 units for €30,000, which saves" in planner.screen
    assert f"{change.added} units are better borrowed than bought." in planner.screen
    planner.answer_file_dialogs("pools.xlsx")
    planner.click("Export…")
    summary = openpyxl.load_workbook(planner.folder / "pools.xlsx")["Summary"]
    assert any(planner.page.view.headline.text() in str(row[0]) for row in summary.values)
