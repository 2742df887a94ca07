"""The words that the report and its glance share."""

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.studies.interval_and_stock.analysis import Findings
from turnstock.studies.interval_and_stock.inputs import Policy

_FEW_OVERHAULS = 4


def inspecting(policy: Policy) -> str:
    if policy.inspection_interval is None:
        return tr("stop inspecting")
    return tr("inspect every {hours} hours", hours=formats.number(policy.inspection_interval))


def overhauling(policy: Policy) -> str:
    if policy.overhaul_interval is None:
        return tr("stop overhauling")
    return tr("overhaul every {hours} hours", hours=formats.number(policy.overhaul_interval))


def starting_stock(policy: Policy) -> str:
    count = policy.central_top_up_level
    return trn("start with {n} part centrally", "start with {n} parts centrally", count)


def monitoring(policy: Policy) -> str:
    return tr("start monitoring") if policy.monitoring else tr("stop monitoring")


def few_overhauls(findings: Findings) -> str:
    """Empty if it does not apply."""
    interval = findings.featured.policy.overhaul_interval
    if findings.search and interval and findings.case.fleet.horizon < _FEW_OVERHAULS * interval:
        return tr(
            "Few overhauls fit in this horizon, so the best interval depends on where it ends. "
            "Try a longer horizon too."
        )
    return ""


def free_spares(findings: Findings) -> str:
    """Empty if it does not apply."""
    if findings.case.part.repairable:
        return tr(
            "The spares at the start count as free. Put the interest on their price in the cost "
            "of stock."
        )
    return ""
