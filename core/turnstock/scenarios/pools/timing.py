"""The cheapest sizes for the period, split into what to do today and what is better left.

The sizing looks at one period. A unit lives longer than that, and a project's end is a promise.
"""

from dataclasses import replace
from datetime import date

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.report import Report
from turnstock.scenarios.pools import wording
from turnstock.scenarios.pools.remarks import Remarks
from turnstock.scenarios.pools.sizing import Pool, Question, Sizing

_NOTABLY_LESS_SURE = 0.1  # of finishing on time


def better_borrowed(pool: Pool, question: Question) -> int:
    """The units that pay within the period, but not over their life."""
    only = pool.remarks.project_only
    return only.units if only and only.lifetime_cost(question.life_years) > 0 else 0


def better_kept_until(pool: Pool) -> date | None:
    """The project's end, if letting go is cheapest only by giving up on that."""
    before, after = pool.remarks.on_time or (0, 0)
    is_harmed = pool.added < 0 and before - after >= _NOTABLY_LESS_SURE
    return pool.part.settings.project_end if is_harmed else None


def _is_better_left(pool: Pool, question: Question) -> bool:
    return bool(better_kept_until(pool)) or 0 < pool.added == better_borrowed(pool, question)


def left_for_now(sizing: Sizing) -> list[Pool]:
    """The largest sums first."""
    left = (pool for pool in sizing.pools if _is_better_left(pool, sizing.question))
    return sorted(left, key=lambda pool: -abs(pool.added) * pool.offer.price)


def for_today(sizing: Sizing) -> Sizing:
    """With the pools that are better left at today's size."""

    def unchanged(pool: Pool) -> Pool:
        size, on_time = pool.costs.today, pool.remarks.on_time
        remarks = Remarks(on_time and (on_time[0], on_time[0]))
        return replace(pool, size=size, remarks_by_size={size: remarks})

    question = sizing.question
    pools = [unchanged(one) if _is_better_left(one, question) else one for one in sizing.pools]
    return replace(sizing, pools=pools)


def answer_in_steps(sizing: Sizing) -> str:
    if not (left := left_for_now(sizing)):
        return wording.answer(sizing)
    today, said = for_today(sizing), [tr("Change no pool today.")]
    if today.purchases or today.surpluses:
        said = [
            tr(
                "Today: {advice}, which saves about {saving}.",
                advice=formats.in_sentence(wording.advice_of(today)),
                saving=wording.in_period(today.saving, sizing.question),
            )
        ]
    if kept := -sum(pool.added for pool in left if pool.added < 0):
        said.append(
            trn(
                "{n} unit can go once its project has ended.",
                "{n} units can go once their projects have ended.",
                kept,
            )
        )
    else:
        borrowed = sum(pool.added for pool in left)
        said.append(
            trn(
                "{n} unit is better borrowed than bought.",
                "{n} units are better borrowed than bought.",
                borrowed,
            )
        )
    return " ".join(said)


def with_timing(report: Report, sizing: Sizing) -> Report:
    """A report of all the changes, which also says what the page advises for today."""
    if not left_for_now(sizing):
        return report
    scope = tr("These figures also count the changes that are better not made today.")
    return replace(report, notes=[f"{scope} {answer_in_steps(sizing)}", *report.notes])
