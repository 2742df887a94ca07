"""What a planner reads about a part this morning: the advice, its urgency and any warnings."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from turnstock.common import formats
from turnstock.common.formats import money, short_date
from turnstock.common.language import tr, trn
from turnstock.common.progress import Progress
from turnstock.model.state import Decision
from turnstock.plan.contents import Contents
from turnstock.plan.part import Part
from turnstock.plan.routine.days import Advisor
from turnstock.plan.sharing import BY_SHOP
from turnstock.plan.shops.limit import allowance_for
from turnstock.plan.views.minimums import MissedMinimum, missed_minimums, unreachable_minimums
from turnstock.plan.views.monitoring import demand_warnings, jobs_behind
from turnstock.plan.views.trains import list_warnings
from turnstock.policies import explanation
from turnstock.policies.advice import Appraisal, Expedite, KeptOut
from turnstock.policies.limit.allowance import Allowance
from turnstock.policies.look_ahead.constants import Tuning
from turnstock.policies.outlook import Outlook

_NOTABLE_CHANCE = 0.1


@dataclass(frozen=True)
class Briefing:
    """`decision` is the one in view: a draft, else what was decided today, else the advice."""

    part: Part
    tuning: Tuning
    advised: Decision
    decision: Decision
    options: tuple[Expedite, ...]
    outlook: Outlook
    avoided: float = 0.0  # the euros that the advised orders prevent, before their fees
    unaided: Outlook | None = None  # without those orders
    allowance: Allowance | None = None  # its share of the shop's limit
    missing_out: tuple[KeptOut, ...] = ()

    @classmethod
    def of(
        cls, part: Part, tuning: Tuning, appraisal: Appraisal, draft: Decision | None = None
    ) -> Briefing:
        advised, decided = appraisal.decision, part.open_decision
        decision = draft or (decided.chosen if decided else advised)
        briefing = cls(
            part, tuning, advised, decision, appraisal.options, appraisal.outlook(decision),
            allowance=appraisal.allowance, missing_out=appraisal.kept_out,
        )  # fmt: skip
        if not advised.expedite:
            return briefing
        unaided = appraisal.outlook(replace(advised, expedite=()))
        return replace(briefing, avoided=appraisal.avoided(advised), unaided=unaided)

    def requests(self, decision: Decision | None = None) -> tuple[Expedite, ...]:
        keys = (decision or self.decision).expedite
        return tuple(option for option in self.options if option.order in keys)

    def with_order_toggled(self, key: str) -> Decision:
        keys = set(self.decision.expedite) ^ {key}
        ticked = tuple(option.order for option in self.options if option.order in keys)
        return replace(self.decision, expedite=ticked)

    def with_orders_toggled(self) -> Decision:
        """None of them, or else all that are in play."""
        keys = () if self.decision.expedite else (one.order for one in self.options_in_play)
        return replace(self.decision, expedite=tuple(keys))

    @property
    def kept_out(self) -> list[KeptOut]:
        """By the shop's limit, and not asked for all the same."""
        return [one for one in self.missing_out if one.request.order not in self.decision.expedite]

    @property
    def options_in_play(self) -> tuple[Expedite, ...]:
        """Those that are advised, decided or drafted."""
        decisions = self.advised, self.decision, self.noon_decision
        return self.requests(Decision(expedite=sum((one.expedite for one in decisions), ())))

    @property
    def noon_decision(self) -> Decision:
        """What shares out today's parts. A draft does not, until it is accepted."""
        decided = self.part.open_decision
        return decided.chosen if decided else self.advised

    @property
    def is_decided(self) -> bool:
        """Whether the decision in view is the stored one."""
        return self.part.decided is not None and self.noon_decision == self.decision

    @property
    def has_unaccepted_requests(self) -> bool:
        return self.part.decided is None and bool(self.requests())

    @property
    def headline(self) -> str:
        return explanation.headline(self.decision, self.requests())

    @property
    def fees(self) -> float:
        return sum(request.fee for request in self.requests())

    @property
    def at_stake(self) -> float:
        """Expected euros of shortage within a lead time, and today's fees."""
        return self.outlook.shortage_cost + self.fees

    @property
    def needs_tuning(self) -> bool:
        return self.part.settings.policy == "look-ahead" and not self.tuning.tuned

    @property
    def advice_moved(self) -> bool:
        """Whether something entered since this morning's decision has changed the advice."""
        decided = self.part.open_decision
        return decided is not None and decided.advised not in (None, self.advised)

    @cached_property
    def urgency(self) -> tuple[bool, float]:
        return self.part.state.waiting > 0, self.at_stake

    @cached_property
    def concerns(self) -> list[str]:
        """Why this part needs attention, the gravest first."""
        state, found = self.part.state, []
        if state.waiting:
            found.append(trn("{n} train is waiting", "{n} trains are waiting", state.waiting))
        if overdue := len(state.overdue_orders):
            found.append(trn("{n} order is overdue", "{n} orders are overdue", overdue))
        if self.outlook.shortage_chance >= _NOTABLE_CHANCE and not state.waiting:
            found.append(self._risk)
        if requests := len(self.requests()):
            found.append(trn("{n} order to expedite", "{n} orders to expedite", requests))
        if self.kept_out:
            found.append(explanation.kept_out_in_short(self.kept_out))
        if delayed := round(self.outlook.project_delayed):
            found.append(trn("{n} project job at risk", "{n} project jobs at risk", delayed))
        if behind := jobs_behind(self.part):
            found.append(trn("project {n} job behind", "project {n} jobs behind", behind))
        if self.is_below_minimum:
            found.append(tr("service is below your minimum"))
        if self.misfits:
            found.append(tr("demand no longer fits the settings"))
        return found

    @property
    def reason(self) -> str:
        return formats.as_opening("; ".join(self.concerns) or self._risk)

    @property
    def _risk(self) -> str:
        return tr(
            "{chance} chance of {event} within {days} days",
            chance=formats.chance(self.outlook.shortage_chance),
            event=explanation.shortage_event(self.part.settings.critical),
            days=self.outlook.days,
        )

    @cached_property
    def misfits(self) -> list[str]:
        return demand_warnings(self.part)

    @cached_property
    def missed_minimums(self) -> list[MissedMinimum]:
        return missed_minimums(self.part)

    @property
    def is_below_minimum(self) -> bool:
        """Only while that is news: an old miss stays among the warnings."""
        return any(missed.is_news for missed in self.missed_minimums)

    @property
    def warnings(self) -> list[str]:
        found = [
            tr(
                "{order} was due on {due} and is overdue. It is not counted as stock.",
                order=formats.as_opening(explanation.order_name(order.order_number, order.sent)),
                due=short_date(order.due),
            )
            for order in self.part.state.overdue_orders
        ]
        if (missing := self.part.missing) > 0:
            found.append(
                trn(
                    "{n} unit is missing by the count.",
                    "{n} units are missing by the count.",
                    missing,
                )
            )
            found.append(tr("Report a new count if they turn up, or lower the pool size."))
        elif missing:
            found.append(
                trn(
                    "The count shows {n} unit more than the pool size.",
                    "The count shows {n} units more than the pool size.",
                    -missing,
                )
            )
        if self.advice_moved:
            found.append(tr("The advice has changed since you decided this morning."))
        found += [missed.message for missed in self.missed_minimums]
        found += unreachable_minimums(self.part, self.tuning)
        return found + list_warnings(self.part) + self.misfits


def untuned_note() -> str:
    return tr("The advice uses sound defaults until the look-ahead has been tuned.")


def appraise(contents: Contents, part: Part) -> tuple[Tuning, Appraisal]:
    case, allowance = part.case, allowance_for(contents, part)
    tuning = (allowance and allowance.offer.tuning) or contents.tuning(case)
    return tuning, Appraisal(case, tuning, allowance)


def advisor_for(contents: Contents) -> Advisor:
    return lambda part: appraise(contents, part)[1].decision


def brief_all(
    contents: Contents, progress: Progress | None = None, earlier: Iterable[Briefing] = ()
) -> list[Briefing]:
    """Every part, the most urgent first. An `earlier` briefing that still holds is used again."""
    known = {briefing.part.id: briefing for briefing in earlier}
    briefings = []
    for part in contents.parts.values():
        briefing = known.get(part.id)
        stale = briefing is None or briefing.part is not part
        if (
            briefing is None
            or stale
            or briefing.allowance != allowance_for(contents, part)
            or (briefing.needs_tuning and contents.tuning(part.case).tuned)
        ):
            briefing = Briefing.of(part, *appraise(contents, part))
        briefing.concerns  # noqa: B018 - worked out here, off the window's thread
        briefings.append(briefing)
        if progress:
            progress.report(len(briefings) / len(contents.parts))
    return sorted(briefings, key=lambda briefing: briefing.urgency, reverse=True)


def depot_day(parts: Iterable[Part], today: date) -> date:
    """The open day of most parts. Parts that are ahead of the calendar count last."""
    days = Counter(part.day for part in parts)
    return min(days, key=lambda day: (day > today, -days[day] if day <= today else 0, day))


def requests_by_shop(briefings: Iterable[Briefing]) -> Mapping[str, list[tuple[Part, Expedite]]]:
    shops: dict[str, list[tuple[Part, Expedite]]] = {}
    for briefing in briefings:
        shop = BY_SHOP.group(briefing.part.settings)
        for request in briefing.requests():
            shops.setdefault(shop, []).append((briefing.part, request))
    return {rows[0][0].settings.repair_shop: rows for _, rows in sorted(shops.items())}


def request_message(requests: Sequence[tuple[Part, Expedite]]) -> str:
    """The expedite request, as a message for the repair shop."""
    lines = [
        trn(
            "- {part}: {n} unit sent on {sent}, by {new_due} instead of {due} ({fee})",
            "- {part}: {n} units sent on {sent}, by {new_due} instead of {due} ({fee})",
            request.quantity,
            part=", ".join([part.name, *_number_of(request)]),
            sent=formats.full_date(request.sent),
            new_due=formats.full_date(request.new_due),
            due=formats.full_date(request.due),
            fee=money(request.fee),
        )
        for part, request in requests
    ]
    opening = trn("Please expedite this order:", "Please expedite these {n} orders:", len(lines))
    total = money(sum(request.fee for _, request in requests))
    ending = tr(
        "The fees come to {total}. Please tell us today if this cannot be done.", total=total
    )
    return "\n".join([opening, "", *lines, "", ending])


def _number_of(request: Expedite) -> list[str]:
    number = request.order_number
    return [tr("order {number}", number=number)] if number else []
