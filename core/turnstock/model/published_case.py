"""The toilet-module project of Konings (2017), on ICM trains from March to October 2016."""

import math
from datetime import date, timedelta

from turnstock.model.settings import Settings

FIRST_DAY = date(2016, 3, 1)
_DAYS = 240
_DAYS_A_MONTH = 30
# The monthly mean and the fitted negative binomial size.
_UNPLANNED = (2.0, 1.6917)
_PROJECT = (10.75, 7.4647)


def published_settings(*, bursty: bool = False, first_day: date = FIRST_DAY) -> Settings:
    def daily_sd(mean: float, size: float) -> float | None:
        return math.sqrt(mean / _DAYS_A_MONTH * (1 + mean / size)) if bursty else None

    return Settings(
        train_series="ICM",
        pool_size=11,
        repair_days=20,
        expedited_days=7,
        locked_days=2,
        project_start=first_day,
        project_end=first_day + timedelta(_DAYS - 1),
        project_jobs=86,
        visit_days=78,
        unplanned_mean=_UNPLANNED[0] / _DAYS_A_MONTH,
        unplanned_sd=daily_sd(*_UNPLANNED),
        project_demand="rate",
        project_mean=_PROJECT[0] / _DAYS_A_MONTH,
        project_sd=daily_sd(*_PROJECT),
        unavailability_cost=698.0,
        project_delay_cost=150.0,
        overdue_cost=18.5,
        repair_cost=200.0,
        policy="ration-expedite",
    )
