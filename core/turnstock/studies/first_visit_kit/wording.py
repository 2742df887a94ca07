"""The words that the report and its glance share."""

from collections.abc import Iterator, Sequence

from turnstock.common import formats
from turnstock.common.arrays import Flags
from turnstock.common.language import tr, trn
from turnstock.studies.first_visit_kit.analysis import Analysis
from turnstock.studies.first_visit_kit.jobs import Job

MOST_PARTS_IN_A_SENTENCE = 6


def parts_in(job: Job, kit: Flags) -> str:
    names = job.names(kit)
    if len(names) > MOST_PARTS_IN_A_SENTENCE:
        return tr("the {n} parts on the pick list", n=len(names))
    if not names:
        return tr("no parts")
    if any(name[0].isdigit() for name in names):  # or "send 3" reads as a quantity
        return trn("part {names}", "parts {names}", len(names), names=formats.listing(names))
    return formats.listing(names)


def share_of_jobs(fraction: float) -> str:
    is_all_or_none = round(fraction, 9) in (0, 1)
    return formats.percent(fraction) if is_all_or_none else formats.chance(fraction)


def missing_kits(analyses: Sequence[Analysis]) -> Iterator[str]:
    if not all(each.job.fault.current_kit for each in analyses):
        yield tr("Where you entered no current kit, today’s practice is to send no parts.")
