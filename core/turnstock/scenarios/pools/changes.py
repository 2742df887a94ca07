"""A sizing beside the plan as it now stands: what is done, and what can still be done today."""

from collections.abc import Sequence
from typing import NamedTuple

from turnstock.common import formats
from turnstock.common.language import tr, trn
from turnstock.common.states import State, Status
from turnstock.plan.contents import Contents
from turnstock.plan.part import Part
from turnstock.plan.purchases import size_within_reach
from turnstock.scenarios.pools import wording
from turnstock.scenarios.pools.sizing import Pool, Question, Sizing, is_same
from turnstock.scenarios.pools.timing import better_borrowed, better_kept_until

_MOST_DOUBTS = 6


class Change(NamedTuple):
    """One advised change. It has a `status` instead of a `size` if nothing can be done now."""

    part: Part
    title: str
    detail: str
    remarks: str
    price: str
    saving: str
    is_flagged: bool
    size: int | None
    status: Status | None

    @property
    def added(self) -> int:
        return 0 if self.size is None else self.size - self.part.settings.pool_size


def changes_of(pools: Sequence[Pool], sizing: Sizing, contents: Contents) -> list[Change]:
    present = (pool for pool in pools if pool.part.id in contents.parts)
    return [_change(pool, sizing, contents.parts[pool.part.id]) for pool in present]


def _change(pool: Pool, sizing: Sizing, part: Part) -> Change:
    now, size = part.settings.pool_size, size_within_reach(part, pool.size)
    said = []
    status = None
    if now == pool.size:
        status = Status(State.GOOD, tr("Done"))
    elif now != pool.costs.today and not _is_begun(pool, part):
        status = Status(State.ASSUMED, tr("Changed since"))
    elif size == now:
        status = Status(State.QUIET, tr("None on the shelf"))
    elif size != pool.size:
        said.append(tr("{n} can go at once, the others when they are back.", n=now - size))
    if pool.added < 0 and not part.settings.critical:
        said.append(tr("A shortage of this part stops no train."))
    advised = _advised(pool, sizing.question)
    doubted = _doubted(pool, sizing.question, advised)
    words = doubted or advised
    return Change(
        part,
        f"{pool.part.name}: {words.action}",
        words.detail,
        " ".join([*said * (not better_kept_until(pool)), words.remarks]).strip(),
        words.price,
        words.saving,
        doubted is not None,
        None if status else size,
        status,
    )


class _Words(NamedTuple):
    action: str
    detail: str
    remarks: str
    price: str = ""
    saving: str = ""


def _advised(pool: Pool, question: Question) -> _Words:
    return _Words(
        wording.action(pool.added).lower(),
        tr("Pool from {old} to {new} units.", old=pool.costs.today, new=pool.size),
        wording.remarks(pool, question),
        wording.euros(pool.spent) if pool.spent else "",
        tr("saves a net {saving}", saving=wording.in_period(pool.saving, question)),
    )


def _doubted(pool: Pool, question: Question, advised: _Words) -> _Words | None:
    if end := better_kept_until(pool):
        old, new = map(formats.chance, pool.remarks.on_time or ())
        owning = wording.in_period(-pool.added * pool.costs.holding, question)
        harm = tr("If they go now, the chance of finishing on time falls from {old} to {new}.")
        return _Words(
            tr("{action} after {day}", action=advised.action, day=formats.day_and_date(end)),
            tr("Its project needs them. Owning them costs {cost}.", cost=owning),
            harm.format(old=old, new=new),
        )
    if not (units := better_borrowed(pool, question)):
        return None
    if units < pool.added:
        detail = tr("Better to borrow {n} of them.", n=units)
        return advised._replace(detail=detail, saving="")
    action = trn("borrow {n} unit for its project", "borrow {n} units for its project", units)
    return _Words(action, tr("Buying costs {price}.", price=advised.price), advised.remarks)


def _is_begun(pool: Pool, part: Part) -> bool:
    """Whether its size has moved towards the advised one, and not beyond."""
    today, now = pool.costs.today, part.settings.pool_size
    return today < now <= pool.size or pool.size <= now < today


def is_outdated(sizing: Sizing, contents: Contents) -> bool:
    """Following the advice does not outdate it, or a budget would be spent twice."""
    pools = {pool.part.id: pool for pool in sizing.pools}
    before = {part.id: part for part in (*(pool.part for pool in sizing.pools), *sizing.left_out)}

    def holds(part: Part) -> bool:
        if part.id not in pools:
            return not part.settings.unit_price
        return is_same(before[part.id], part) or _is_begun(pools[part.id], part)

    return before.keys() != contents.parts.keys() or not all(map(holds, contents.parts.values()))


def to_apply(changes: Sequence[Change]) -> dict[Part, int]:
    return {change.part: change.size for change in changes if change.size is not None}


def in_words(changes: Sequence[Change]) -> str:
    """What applying these does today."""
    bought = [change for change in changes if change.added > 0]
    price = sum(change.added * (change.part.settings.unit_price or 0) for change in bought)
    gone = -sum(change.added for change in changes if change.added < 0)
    return wording.advice(sum(change.added for change in bought), price, gone)


def to_confirm(changes: Sequence[Change]) -> str:
    """The question before applying these, with the doubts about any of them."""
    doubts = [
        f"{change.part.name}: {change.remarks}"
        for change in changes
        if change.is_flagged and change.size is not None
    ]
    if len(doubts) > _MOST_DOUBTS:
        doubts[_MOST_DOUBTS:] = [tr("{n} more", n=len(doubts) - _MOST_DOUBTS)]
    scope = tr(
        "This changes the pools in the plan. Ordering units or sending them away is up to you."
    )
    return "\n\n".join(filter(None, [f"{in_words(changes)}?", "\n".join(doubts), scope]))
