"""Which parts need the planner this morning, and in a word why."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice

from turnstock.common import formats
from turnstock.common.formats import day_and_date, money
from turnstock.common.language import tr, trn
from turnstock.common.states import Figure, State, Status
from turnstock.model.rules import expedited_due, next_request_day
from turnstock.model.state import Decision
from turnstock.plan.assumptions import assumed_in_advice
from turnstock.plan.part import Part
from turnstock.plan.views.briefing import Briefing
from turnstock.plan.views.monitoring import jobs_behind
from turnstock.policies.explanation import kept_out_in_short, why_no_request
from turnstock.policies.outlook import Outlook

NOTABLE_CHANCE = 0.1
_SLIGHT_CHANCE, _SLIGHT_DELAY = 0.02, 0.2
_FIRST_TO_LAST = [State.URGENT, State.ACTION, State.RISK, State.ASSUMED, State.GOOD]


def is_at_risk(briefing: Briefing) -> bool:
    outlook, state = briefing.outlook, briefing.part.state
    runs_short = outlook.shortage_chance >= NOTABLE_CHANCE or outlook.project_delayed >= 1
    return not state.waiting and (runs_short or bool(state.overdue_orders))


FILTERS: dict[str, Callable[[Briefing], bool]] = {
    "waiting": lambda briefing: briefing.part.state.waiting > 0,
    "expedite": lambda briefing: bool(briefing.options_in_play),
    "risk": is_at_risk,
    "behind": lambda briefing: jobs_behind(briefing.part) > 0,
}


def statuses_of(briefing: Briefing) -> Iterator[Status]:
    """All that hold, in the order in which they need the planner."""
    if waiting := briefing.part.state.waiting:
        yield Status(State.URGENT, trn("{n} train waits", "{n} trains wait", waiting))
    if briefing.options_in_play:
        yield Status(State.ACTION, tr("Expedite"))
    if is_at_risk(briefing):
        yield Status(State.RISK, tr("At risk"))
    if briefing.kept_out:
        yield Status(State.RISK, tr("Over the limit"))
    if jobs_behind(briefing.part):
        yield Status(State.RISK, tr("Behind"))
    if briefing.is_below_minimum:
        yield Status(State.RISK, tr("Low service"))
    if briefing.misfits or briefing.part.missing:
        yield Status(State.ASSUMED, tr("To check"))


def status_of(briefing: Briefing) -> Status:
    return next(statuses_of(briefing), Status(State.GOOD, tr("All is well")))


def matches(part: Part, search: str) -> bool:
    text = f"{part.name} {part.settings.repair_shop} {part.settings.train_series}".casefold()
    return all(word in text for word in search.casefold().split())


def order_title(part: Part, key: str) -> str:
    """By its number, or else by the day that it was sent."""
    order = next(order for order in part.state.orders if order.key == key)
    if order.order_number:
        return tr("Order {number}", number=order.order_number)
    return tr("Order of {day}", day=day_and_date(order.sent))


def expedite_title(part: Part, key: str) -> str:
    return tr("Expedite {order}", order=formats.in_sentence(order_title(part, key)))


def holding_title(decision: Decision) -> str:
    if decision.project_first:
        return tr("Project jobs go first")
    if decision.level:
        return trn("Keep {n} unit for defects", "Keep {n} units for defects", decision.level)
    return tr("Keep nothing back")


def shares_out_parts(part: Part) -> bool:
    """Whether defects and project jobs compete, so that there is something to keep back."""
    return not part.case.is_project_over or bool(part.decided and part.decided.chosen.level)


def saving_text(avoided: float, fee: float) -> str:
    """What is left after the fee."""
    if avoided < 1:
        return tr("saves nothing")
    wording = tr("saves {amount} net") if avoided >= fee else tr("loses {amount} net")
    return wording.format(amount=money(abs(avoided - fee), 0))


@dataclass(frozen=True)
class Task:
    """A part's row on the day's list."""

    briefing: Briefing
    status: Status
    also: Status | None  # the next that holds
    filters: frozenset[str]
    why: str
    action: str
    detail: str
    fee: str
    saving: str
    is_worth_its_fee: bool
    assumed: int  # how many of the values behind its advice

    @property
    def is_quiet(self) -> bool:
        return self.status.state is State.GOOD


def task_of(briefing: Briefing) -> Task:
    part, requests = briefing.part, briefing.requests()
    holding = holding_title(briefing.decision) if shares_out_parts(part) else ""
    action = no_order_title(briefing)
    detail = holding if briefing.options_in_play else why_no_order(briefing)
    if len(requests) == 1:
        action = expedite_title(part, requests[0].order)
        detail = date_gained(requests[0].new_due, requests[0].due)
    elif requests:
        action = tr("Expedite {n} orders", n=len(requests))
        detail = tr("All in on {day}", day=day_and_date(requests[0].new_due))
    elif part.state.overdue_orders:
        order = min(part.state.overdue_orders, key=lambda one: one.due)
        action = tr("Ask the shop for a new date")
        detail = tr("{order} did not come", order=order_title(part, order.key))
    elif briefing.kept_out:
        action = tr("Ask the shop for more room")
    elif briefing.misfits:
        action = tr("Check the demand under Settings")
    elif jobs_behind(part) and not is_at_risk(briefing) and not part.state.waiting:
        behind = jobs_behind(part)
        action = trn("Fit in {n} extra project job", "Fit in {n} extra project jobs", behind)
        detail = holding
    elif briefing.decision.level or briefing.decision.project_first:
        action = holding
    elif part.state.waiting and part.state.orders:
        due = min(order.due for order in part.state.orders)
        action = tr("Wait for the order due {day}", day=day_and_date(due))
    if requests and briefing.decision.level:
        detail = f"{detail} · {tr('keep {n}', n=briefing.decision.level)}"
    is_as_advised = bool(requests) and briefing.decision.expedite == briefing.advised.expedite
    return Task(
        briefing,
        status_of(briefing),
        next(islice(statuses_of(briefing), 1, None), None),
        frozenset(name for name, passes in FILTERS.items() if passes(briefing)),
        why_listed(briefing),
        action,
        detail,
        money(briefing.fees) if requests else "",
        saving_text(briefing.avoided, briefing.fees) if is_as_advised else "",
        briefing.avoided >= briefing.fees,
        len(assumed_in_advice(part)),
    )


def in_order_of_need(tasks: Iterable[Task]) -> list[Task]:
    return sorted(tasks, key=lambda task: _FIRST_TO_LAST.index(task.status.state))


def quiet_text(parts: int) -> str:
    return trn("{n} part needs nothing today", "{n} parts need nothing today", parts)


def assumed_text(parts: int) -> str:
    return trn(
        "The advice for {n} part rests on assumed values.",
        "The advice for {n} parts rests on assumed values.",
        parts,
    )


def why_no_order(briefing: Briefing) -> str:
    if not briefing.part.state.orders:
        return tr("Nothing is in repair")
    if shut := why_no_request(briefing.part.case):
        return shut
    if briefing.kept_out:
        return tr("The shop's weekly limit leaves no room")
    if not briefing.options:
        return tr("No order can come sooner today")
    if briefing.part.settings.policy != "look-ahead":
        return tr("This policy asks for none today")
    if day := can_wait_until(briefing):
        return tr("Even with bad luck, the stock lasts until {day}", day=day_and_date(day))
    return tr("Expediting would cost more than it saves")


def no_order_title(briefing: Briefing) -> str:
    return tr("Expedite nothing yet") if can_wait_until(briefing) else tr("Expedite nothing")


def can_wait_until(briefing: Briefing) -> date | None:
    """The last day with stock to spare, nine times in ten, if a later request comes by then."""
    return _last_safe_day(briefing) if next(days_to_decide(briefing), None) else None


def days_to_decide(briefing: Briefing) -> Iterator[date]:
    """The later days on which the shop takes a request that would still come in time."""
    if not briefing.options or briefing.advised.expedite or briefing.kept_out:
        return
    rules, last = briefing.part.rules, _last_safe_day(briefing).toordinal()
    day = next_request_day(rules, briefing.part.day.toordinal() + 1)
    while day <= last and expedited_due(rules, day) <= last:
        yield date.fromordinal(day)
        day = next_request_day(rules, day + 1)


def _last_safe_day(briefing: Briefing) -> date:
    """Yesterday if the stock is low now, or never comes near to it."""
    lows = briefing.outlook.stock[:, 0].tolist()
    short = next((ahead for ahead, low in enumerate(lows) if low <= briefing.decision.level), 0)
    return briefing.part.day + timedelta(short - 1)


def date_gained(new_due: date, due: date) -> str:
    return tr("{new_due} instead of {due}", new_due=day_and_date(new_due), due=day_and_date(due))


def why_listed(briefing: Briefing) -> str:
    part, outlook, found = briefing.part, briefing.outlook, []
    if part.state.waiting:
        found.append(tr("a defect found no part"))
    if overdue := len(part.state.overdue_orders):
        found.append(trn("{n} order is overdue", "{n} orders are overdue", overdue))
    if behind := jobs_behind(part):
        found.append(trn("the project is {n} job behind", "the project is {n} jobs behind", behind))
    if briefing.kept_out:
        found.append(kept_out_in_short(briefing.kept_out))
    if briefing.unaided and briefing.requests():
        if risks := _risks(part, briefing.unaided, _SLIGHT_CHANCE, _SLIGHT_DELAY):
            found.append(tr("if not expedited, {risks}", risks=formats.listing(risks)))
    elif (risks := _risks(part, outlook, NOTABLE_CHANCE, 1)) and can_wait_until(briefing):
        found.append(tr("if never expedited, {risks}", risks=formats.listing(risks)))
    else:
        found += risks
    if briefing.is_below_minimum:
        found.append(tr("service is below your minimum"))
    if briefing.misfits:
        found.append(tr("demand no longer fits the settings"))
    if part.missing:
        found.append(tr("the count differs from the pool size"))
    return formats.as_opening(" · ".join(found))


def _risks(part: Part, outlook: Outlook, least_chance: float, least_delayed: float) -> list[str]:
    found = []
    if outlook.shortage_chance >= least_chance and not part.state.waiting:
        wording = tr("{chance} chance of a shortage within {days} days")
        if part.settings.critical:
            wording = tr("{chance} chance a train waits within {days} days")
        chance = formats.chance(outlook.shortage_chance)
        found.append(wording.format(chance=chance, days=outlook.days))
    if outlook.project_delayed >= least_delayed:
        delayed = max(1, round(outlook.project_delayed))
        found.append(trn("{n} job may get no part", "{n} jobs may get no part", delayed))
    return found


def day_figures(tasks: Sequence[Task]) -> dict[str, Figure]:
    """By the filter that shows the parts behind each. A depot without projects has three."""

    def figure(label: str, icon: str, count: int, note: str, state: State) -> Figure:
        return Figure(label, icon, str(count), *((note, state) if count else ("", State.GOOD)))

    def parts_with(name: str) -> list[Part]:
        return [task.briefing.part for task in tasks if name in task.filters]

    stuck, late = parts_with("waiting"), parts_with("behind")
    loss = sum(part.state.waiting * part.settings.unavailability_cost for part in stuck)
    fees, jobs = sum(task.briefing.fees for task in tasks), sum(map(jobs_behind, late))
    figures = {
        "waiting": figure(
            tr("Trains waiting"), "train", sum(part.state.waiting for part in stuck),
            tr("{cost} a day", cost=money(loss, 0)), State.URGENT,
        ),
        "expedite": figure(
            tr("Orders to expedite"), "fast-forward",
            sum(len(task.briefing.requests()) for task in tasks),
            tr("for {fee}", fee=money(fees, 0)), State.ACTION,
        ),
        "risk": figure(
            tr("Parts at risk"), "alert", len(parts_with("risk")), tr("of {n}", n=len(tasks)),
            State.RISK,
        ),
    }  # fmt: skip
    if any(task.briefing.part.settings.has_project for task in tasks):
        note = trn("{n} job in all", "{n} jobs in all", jobs)
        figures["behind"] = figure(
            tr("Projects behind"), "calendar-clock", len(late), note, State.RISK
        )
    return figures
