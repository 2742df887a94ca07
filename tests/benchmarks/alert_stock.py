"""Stock with failure alerts: the gap to the reference figures, and the time per part."""

from functools import partial

from tests.benchmarks.measuring import record, timed
from tests.studies.alert_stock.cases import advise_on, largest_gap, part, published_rows
from turnstock.common.progress import Progress
from turnstock.common.sheets import Inputs
from turnstock.studies.alert_stock import STUDY
from turnstock.studies.alert_stock.analysis import advise
from turnstock.studies.alert_stock.inputs import PARTS


def record_time(what, timing, at_most=None):
    record(f"{what}, wall time", timing.seconds, "s", at_most=at_most)
    record(f"{what}, CPU time", timing.cpu_seconds, "s", at_most=at_most)


def whole_report(row):
    return STUDY.run(Inputs({PARTS.name: (row,)}), False, Progress())


def main():
    rows = list(published_rows())
    record(f"Largest gap in {len(rows)} rows", max(map(largest_gap, rows)), at_most=0.001)
    timings = [timed(partial(advise_on, row), repeats=3) for row in rows]
    slowest = max(timings, key=lambda timing: timing.seconds)
    record_time("Slowest published part, with benchmarks and improvements", slowest, at_most=0.1)
    record_time("A published part with all its maps", timed(partial(whole_report, part()), 3))
    largest = part(failures_per_period=50, precision=0.1, sensitivity=1)
    record_time("500 alerts per period", timed(partial(advise, largest), 3))
    record_time("500 alerts per period with all maps", timed(partial(whole_report, largest)))


if __name__ == "__main__":
    main()
