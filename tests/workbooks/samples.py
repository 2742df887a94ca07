"""Made-up records, sheets and a report with every kind of chart, and ways to put them in files."""

import math
import zipfile
from dataclasses import dataclass
from datetime import date

import openpyxl

from turnstock.common.errors import Problem
from turnstock.common.estimates import Estimate
from turnstock.common.fields import declare
from turnstock.common.report import (
    BarChart,
    Column,
    Format,
    HeatMap,
    Layer,
    Marker,
    Report,
    Series,
    Span,
    Table,
    Timeline,
    XYChart,
)
from turnstock.common.sheets import Inputs, Sheet


@dataclass(frozen=True, kw_only=True)
class Order:
    part: str = declare("Part", aliases=("artikel", "item"), help="As in the stock system.")
    sent: date = declare("Sent", aliases=("datum",))
    quantity: int = declare("Quantity", unit="units", minimum=0, aliases=("aantal",))
    price: float = declare("Price", unit="€", default=0.0)
    urgent: bool = declare("Urgent", default=False)
    shop: str = declare("Shop", default="own", choices={"own": "Our own", "hired": "Hired, abroad"})
    promised: date | None = declare("Promised", default=None)

    def problems(self):
        if self.promised and self.promised < self.sent:
            yield Problem("Promised before it was sent.", "promised")


@dataclass(frozen=True, kw_only=True)
class Terms:
    lead_time: int = declare("Lead time", unit="days", minimum=1, maximum=365)
    interest: float = declare("Interest", default=0.05, above=0, help="As a fraction, a year.")
    fees: tuple[float, ...] = declare("Fees", unit="€", default=(10.0, 20.0))
    budget: float | None = declare("Budget", unit="€", default=None)
    seed: int = declare("Seed", default=0, hidden=True)


ORDERS = Sheet("Orders", Order, unique=("part", "sent"), most_rows=200_000, help="One row each.")
TERMS = Sheet("Terms", Terms, layout="settings")
SHEETS = (TERMS, ORDERS)

RECORDS = (
    Order(part="00123", sent=date(2026, 4, 3), quantity=2, price=18.5, urgent=True),
    Order(part="12E3", sent=date(2026, 4, 13), quantity=1250, price=1250.0),
    Order(part="NA", sent=date(2026, 5, 4), quantity=0, price=698.0),
)
INPUTS = Inputs({"Terms": (Terms(lead_time=20, fees=(1.125, 2.5)),), "Orders": RECORDS})
HEADERS = ["Part", "Sent", "Quantity", "Price", "Urgent"]
ROWS = [[order.part, order.sent, order.quantity, order.price, order.urgent] for order in RECORDS]


def save(path, change=None, **sheets):
    """A workbook by openpyxl, which is neither our writer nor our usual reader."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(workbook)
    workbook.save(path)
    return path


def rewrite(path, change):
    """Apply `change(name, content)` to every part of a zipped workbook."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: change(name, archive.read(name)) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def report():
    start = date(2026, 5, 4).toordinal()
    days = [start + day for day in range(30)]
    stock = [8 + round(3 * math.sin(day / 3)) for day in range(30)]
    dates, units = Column("Date", Format.DATE), Column("Stock (units)")
    cost, share = Column("Cost (€ a year)", Format.MONEY), Column("Served", Format.PERCENT)
    tables = [
        Table(
            "Policies: cost / service",
            [Column("Policy", Format.TEXT), cost, share, dates, Column("Advised"), units],
            [
                ["=Today's practice", Estimate(12500.4, 100), 0.953, date(2026, 5, 4), False, 2.25],
                ["Ration and expedite", Estimate(9800.0, 50), 0.991, start + 1, True, math.nan],
            ],
            note="Both ran on the same 1,000 made-up demand patterns, so the comparison is fair.",
        ),
        Table(
            "Terms",
            [Column("Measure", Format.TEXT), Column("Now"), Column("Best found")],
            [["Cost", 1250.0, 980.0], ["Served", Estimate(0.95, 0.01), 0.99]],
            row_forms=[cost, share],
        ),
    ]
    forecast = Series("Forecast", days[15:], stock[15:], "dashed", [4] * 15, [13] * 15)
    whiskered = Series("Keep", [0, 1, 2], [50, 30, 40], "bars", [45, 26, 31], [55, 34, 49])
    charts = [
        XYChart(
            "Stock so far and to come",
            dates,
            units,
            [
                Series("Stock", days[:16], stock[:16], "steps"),
                forecast,
                Series("Returns", days[::5], [1, 2, 3, 1, 2, 1], "bars"),
            ],
            [Marker("Today", x=days[15]), Marker("Kept for defects", y=2)],
        ),
        XYChart("Score of each level", Column("Level (units)"), cost, [whiskered]),
        XYChart(
            "Service by fleet size",
            Column("Fleet (trains)"),
            share,
            [
                Series("Simulated", [1, 10, 300], [0.9, 0.95, 0.99], "points"),
                Series("Likely", [1, 10, 300], [], "band", [0.88, 0.94, 0.98], [0.92, 0.96, 1]),
            ],
            log_x=True,
        ),
        BarChart(
            "Where the money goes",
            cost,
            ["Today's practice", "Best found"],
            [Layer("Fees", [2500, 4000]), Layer("Waiting trains", [10000, 5800])],
            [900, 400],
        ),
        BarChart(
            "Saving",
            cost,
            ["Best found"],
            [Layer("Fees", [-1500]), Layer("Waiting trains", [4200])],
            [300],
        ),
        HeatMap(
            "Cost by level and pool",
            Column("Pool (units)"),
            Column("Level (units)"),
            cost,
            [10, 12, 14],
            [0, 1],
            [[1400.0, 1100.0, 1250.0], [None, 980.0, 1200.0]],
            [(1, 1)],
            "best found",
        ),
        Timeline(
            "Orders in repair",
            dates,
            ["Order of 4 May", "Order of 9 May", "=Order of 12 May"],
            [
                Span(0, start, start + 20, "Regular", "2 units"),
                Span(1, start + 5, start + 17, "Expedited", "1 unit"),
                Span(2, start + 8, start + 28, "Regular", "3 units"),
            ],
            [(start + 10, start + 24)],
            "Project",
            [Marker("Today", x=start + 15)],
        ),
    ]
    return Report(
        "Bogie dampers (made up)",
        "Keep 2 units for defects and expedite the order of 9 May. That saves about €2,700 a year "
        "over today's practice.",
        ["The margins are 95% intervals."],
        ["Demand in April was well above the settings."],
        tables,
        charts,
        {"saving": 2700.4, "day": "2026-05-04"},
    )
