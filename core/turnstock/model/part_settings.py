"""What a planner sets for a part alone: behind the form, the workbook and `--set` alike."""

from dataclasses import dataclass
from datetime import date

from turnstock.common.fields import declare
from turnstock.common.language import N_

MOST_UNITS = 2_000
MOST_DAYS = 3_660
MOST_JOBS_A_DAY = 200
MOST_BURSTINESS = 50
_LONGEST_LEAD_TIME = 365
_HIGHEST_COST = 1e9

POLICIES = {
    "ration-expedite": N_("Ration and expedite"),
    "expedite": N_("Expedite only"),
    "ration": N_("Ration only"),
    "neither": N_("Neither"),
    "expedite-all": N_("Expedite everything"),
    "weekly-top-up": N_("Weekly top-up"),
    "look-ahead": N_("Look-ahead"),
}

PART = N_("Part")
REPAIR = N_("Pool and repair")
PROJECT = N_("Project")
DEMAND = N_("Demand")
COSTS = N_("Costs")
ADVICE = N_("Advice")
SCHEDULE = N_("Choosing the visits")
BUYING = N_("Buying")


@dataclass(frozen=True, kw_only=True)
class PartSettings:
    """The order is that of a workbook's columns, so new settings go last."""

    description: str = declare("Description", default="", group=PART)
    repair_shop: str = declare(
        "Repair shop", default="", group=PART, help="Each repair shop gets its own expedite list."
    )
    train_series: str = declare(
        "Train series", default="", group=PART,
        help="Picking a series fills in the cost of a waiting train.",
    )  # fmt: skip
    critical: bool = declare(
        "A train waits for this part", default=True, group=PART, needs_thought=True,
        help="If not, a defect without a part is put off to the train's next visit.",
    )  # fmt: skip

    pool_size: int = declare(
        "Pool size", unit="units", minimum=0, maximum=MOST_UNITS, group=REPAIR, needs_thought=True,
        help="All units in the loop: on the shelf, waiting to be sent, and in repair.",
    )  # fmt: skip
    repair_days: int = declare(
        "Normal lead time", unit="days", minimum=2, maximum=_LONGEST_LEAD_TIME, group=REPAIR,
        needs_thought=True, help="From sending a worn unit until it is back on the shelf.",
    )  # fmt: skip
    expedited_days: int = declare(
        "Expedited lead time", unit="days", minimum=1, maximum=_LONGEST_LEAD_TIME, group=REPAIR,
        needs_thought=True, help="From the expedite request until the order is on the shelf.",
    )  # fmt: skip
    locked_days: int = declare(
        "Days in transport", default=0, unit="days", minimum=0, maximum=_LONGEST_LEAD_TIME,
        group=REPAIR, needs_thought=True,
        help="An order cannot be expedited on its way to the repair shop.",
    )  # fmt: skip
    batch_size: int = declare(
        "Batch size", default=1, unit="units", minimum=1, maximum=MOST_UNITS, group=REPAIR,
        needs_thought=True, help="Worn units wait until there are enough for a whole batch.",
    )  # fmt: skip

    project_start: date | None = declare(
        "Project start", default=None, group=PROJECT, needs_thought=True,
        help="Leave both dates empty for a part without a project.",
    )  # fmt: skip
    project_end: date | None = declare(
        "Project end", default=None, group=PROJECT, needs_thought=True,
        help="The last day on which a job is on time.",
    )  # fmt: skip
    project_jobs: int = declare(
        "Jobs in the project", default=0, unit="jobs", minimum=0, maximum=5_000, group=PROJECT,
        needs_thought=True,
    )  # fmt: skip
    parts_per_job: int = declare(
        "Units per project job", default=1, unit="units", minimum=1, maximum=100, group=PROJECT,
        needs_thought=True, help="A job takes all of them or none.",
    )  # fmt: skip
    visit_days: int = declare(
        "Days between visits", default=78, unit="days", minimum=1, maximum=730, group=PROJECT,
        needs_thought=True, help="A delayed job comes back at the train's next visit.",
    )  # fmt: skip

    unplanned_mean: float = declare(
        "Defects per day", default=0.0, unit="jobs a day", minimum=0, maximum=MOST_JOBS_A_DAY,
        group=DEMAND, needs_thought=True, help="The average. Two a month is 0.067.",
    )  # fmt: skip
    unplanned_sd: float | None = declare(
        "Spread of defects", default=None, unit="jobs a day", minimum=0, maximum=MOST_JOBS_A_DAY,
        group=DEMAND, needs_thought=True,
        help="The standard deviation. Leave it empty for steady demand, or fit it from history.",
    )  # fmt: skip
    project_demand: str = declare(
        "Project jobs are expected", default="jobs", group=DEMAND, needs_thought=True,
        choices={"jobs": N_("From the jobs left"), "rate": N_("At a fixed rate")},
        help="Spread the jobs left over the days left, or expect the same number every day.",
    )  # fmt: skip
    project_mean: float = declare(
        "Project jobs per day", default=0.0, unit="jobs a day", minimum=0, maximum=MOST_JOBS_A_DAY,
        group=DEMAND, needs_thought=True,
        help="The fixed rate. Going by the jobs left, it can stay empty.",
    )  # fmt: skip
    project_sd: float | None = declare(
        "Spread of project jobs", default=None, unit="jobs a day", minimum=0,
        maximum=MOST_JOBS_A_DAY, group=DEMAND, needs_thought=True,
        help="The standard deviation. Leave it empty for steady demand, or fit it from history.",
    )  # fmt: skip

    unavailability_cost: float = declare(
        "Cost of a waiting train", default=698.0, unit="€ a day", minimum=0, maximum=_HIGHEST_COST,
        group=COSTS, needs_thought=True, help="For each train and each day that it stands still.",
    )  # fmt: skip
    unplanned_delay_cost: float = declare(
        "Cost of a delayed defect", default=150.0, unit="€ a job", minimum=0,
        maximum=_HIGHEST_COST, group=COSTS, needs_thought=True,
        help="Only for a part that no train waits for.",
    )  # fmt: skip
    project_delay_cost: float = declare(
        "Cost of a delayed project job", default=150.0, unit="€ a job", minimum=0,
        maximum=_HIGHEST_COST, group=COSTS, needs_thought=True,
        help="Each time that a job gets no part, and waits for its train's next visit.",
    )  # fmt: skip
    overdue_cost: float = declare(
        "Cost of an overdue job", default=18.5, unit="€ a day", minimum=0, maximum=_HIGHEST_COST,
        group=COSTS, needs_thought=True,
        help="For each day that a delayed job returns after the project's end.",
    )  # fmt: skip
    expedite_fees: tuple[float, ...] = declare(
        "Expedite fees", default=(30.0, 35.0, 40.0, 45.0, 50.0, 60.0, 65.0, 70.0, 75.0, 80.0),
        unit="€ a unit", minimum=0, maximum=_HIGHEST_COST, group=COSTS, needs_thought=True,
        help="For 1 day gained, 2 days, and so on. The last fee holds for any more.",
    )  # fmt: skip
    repair_cost: float = declare(
        "Cost of a repair", default=0.0, unit="€ a unit", minimum=0, maximum=_HIGHEST_COST,
        group=COSTS, help="Shown apart. It never changes the advice.",
    )  # fmt: skip

    policy: str = declare(
        "Policy", default="look-ahead", choices=POLICIES, group=ADVICE, needs_thought=True,
        help="How the advice is worked out. Compare the policies under Scenarios.",
    )  # fmt: skip
    minimum_service_unplanned: float | None = declare(
        "Minimum service for defects", default=None, minimum=0, maximum=1, is_share=True,
        group=ADVICE, needs_thought=True,
        help="For the look-ahead, such as 99%. Empty: just the lowest cost.",
    )  # fmt: skip
    minimum_service_project: float | None = declare(
        "Minimum service for the project", default=None, minimum=0, maximum=1, is_share=True,
        group=ADVICE, needs_thought=True,
        help="For the look-ahead, such as 99%. Empty: just the lowest cost.",
    )  # fmt: skip
    window_days: int | None = declare(
        "Expediting window", default=None, unit="days", minimum=1, maximum=_LONGEST_LEAD_TIME,
        group=ADVICE, needs_thought=True,
        help="How far the published rule looks. Empty: two days past the expedited lead time.",
    )  # fmt: skip
    top_up_days: int = declare(
        "Days between top-ups", default=7, unit="days", minimum=1, maximum=_LONGEST_LEAD_TIME,
        group=ADVICE, help="Only for the weekly top-up.",
    )  # fmt: skip
    top_up_level: int = declare(
        "Top up to", default=5, unit="units", minimum=0, maximum=MOST_UNITS, group=ADVICE,
        help="Only for the weekly top-up.",
    )  # fmt: skip

    rationing: bool = declare(
        "Keep units back for defects", default=True, group=ADVICE,
        help="If not, project jobs may take the last unit.",
    )  # fmt: skip
    expediting: bool = declare(
        "Orders can be expedited", default=True, group=REPAIR,
        help="Switch it off for a part that the shop cannot rush.",
    )  # fmt: skip
    minimum_on_time_chance: float | None = declare(
        "Minimum chance of finishing on time", default=None, minimum=0, maximum=1, is_share=True,
        group=ADVICE, help="For the look-ahead: that no delayed job returns after the end.",
    )  # fmt: skip
    jobs_per_week: float | None = declare(
        "Weekly target", default=None, unit="jobs a week", above=0, maximum=7 * MOST_JOBS_A_DAY,
        group=PROJECT, help="For jobs without a planned day. Empty: spread them to the end.",
    )  # fmt: skip
    max_jobs_per_week: int | None = declare(
        "Most jobs a week", default=None, unit="jobs", minimum=1, maximum=7 * MOST_JOBS_A_DAY,
        group=SCHEDULE, help="For this part, from Monday to Sunday. Empty: no limit.",
    )  # fmt: skip
    max_jobs_per_day: int | None = declare(
        "Most jobs a day in the depot", default=None, unit="jobs", minimum=1,
        maximum=MOST_JOBS_A_DAY, group=SCHEDULE, help="Over all its projects. Empty: no limit.",
    )  # fmt: skip
    firm_days: int = declare(
        "Planned jobs are firm for", default=14, unit="days", minimum=0, maximum=MOST_DAYS,
        group=SCHEDULE, help="Jobs this near are not moved, since their crews are booked.",
    )  # fmt: skip
    unit_price: float | None = declare(
        "Price of a new unit", default=None, unit="€", above=0, maximum=_HIGHEST_COST,
        group=BUYING, help="Without it, this pool's size cannot be judged.",
    )  # fmt: skip
    holding_rate: float = declare(
        "Yearly cost of owning a unit", default=0.15, minimum=0, maximum=1, is_share=True,
        group=BUYING, help="As a share of its price.",
    )  # fmt: skip
    purchase_days: int = declare(
        "Lead time of a purchase", default=0, unit="days", minimum=0, maximum=730, group=BUYING,
        help="Until a bought unit is on the shelf.",
    )  # fmt: skip
    expected_scrap_share: float = declare(
        "Units expected to be scrapped", default=0.0, minimum=0, maximum=1, is_share=True,
        group=BUYING, help="The share of those sent that never return. 3.5% was observed.",
    )  # fmt: skip
