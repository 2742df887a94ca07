"""The words for policies, qualities and periods."""

from collections.abc import Sequence

from turnstock.common.language import tr, trn
from turnstock.common.parsing import name_key
from turnstock.studies.replacement_learning.analysis import Analysis
from turnstock.studies.replacement_learning.inputs import Component
from turnstock.studies.replacement_learning.lifetimes import WEAK


def policy_label(policy: str) -> str:
    return {
        "current": tr("Today's replacement age"),
        "myopic": tr("Never run longer to learn"),
        "myopic_end_aware": tr("Never run longer to learn, minding retirement"),
        "threshold": tr("Assume strong until weak is likely"),
        "threshold_end_aware": tr("Assume strong until weak is likely, minding retirement"),
        "optimal": tr("Optimal for a system on its own"),
        "pooled": tr("Share the records of all systems"),
        "joint": tr("Decide for both systems together"),
        "known": tr("If the quality were known"),
    }[policy]


def quality_label(quality: int) -> str:
    return tr("Weak parts") if quality == WEAK else tr("Strong parts")


def duration(count: int, component: Component) -> str:
    """Such as "7 months". A period name that we cannot inflect stands in brackets."""
    match name_key(component.period_name):
        case "day" | "days" | "dag" | "dagen":
            return trn("{n} day", "{n} days", count)
        case "week" | "weeks" | "weken":
            return trn("{n} week", "{n} weeks", count)
        case "month" | "months" | "maand" | "maanden":
            return trn("{n} month", "{n} months", count)
        case "quarter" | "quarters" | "kwartaal" | "kwartalen":
            return trn("{n} quarter", "{n} quarters", count)
        case "year" | "years" | "jaar" | "jaren":
            return trn("{n} year", "{n} years", count)
    periods = trn("{n} period", "{n} periods", count)
    return f"{periods} ({component.period_name})" if component.period_name else periods


def in_periods(label: str, component: Component) -> str:
    """An axis label with its unit."""
    return f"{label} ({component.period_name or tr('periods')})"


def moment(age: int | None, component: Component) -> str:
    """As in "replace after …"."""
    return duration(age, component) if age else tr("a failure")


def replacing(analyses: Sequence[Analysis]) -> str:
    if len(analyses) > 1:
        return tr("Replace the {count} components at the advised ages", count=len(analyses))
    component, age = analyses[0].case.component, analyses[0].next_age
    if age is None:
        return tr("Replace the next {name} only when it fails", name=component.name)
    after = duration(age, component)
    return tr("Replace the next {name} after {age}", name=component.name, age=after)
