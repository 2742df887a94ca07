"""Reporting what really happened: a late or early order, scrap, a purchase, a count."""

from dataclasses import dataclass
from datetime import date

from PySide6.QtWidgets import QWidget

from turnstock.common.errors import InputError
from turnstock.common.fields import declare
from turnstock.common.formats import short_date
from turnstock.common.language import N_, tr, trn
from turnstock.model.settings import MOST_UNITS
from turnstock.model.state import Order
from turnstock.plan import steps
from turnstock.plan.journal import INCIDENTS, Incident
from turnstock.plan.part import Part
from turnstock_desktop.dialogs.dialog import Dialog
from turnstock_desktop.widgets.basics import Choice, Label, Piece
from turnstock_desktop.widgets.forms import Form
from turnstock_desktop.workspace import Workspace

# Each kind's fields, and what they mean for it.
_KINDS = {
    "late": (
        ("quantity",),
        N_(
            "Give the units that did not come; empty is all. They stay overdue until you report "
            "their arrival or a new date."
        ),
    ),
    "delivered": (("quantity",), N_("Give the units that came; empty is all.")),
    "promised": (("due",), N_("The advice counts on the order from the new date.")),
    "refused": ((), N_("The order gets its old date back, and the fee is dropped.")),
    "scrapped": (("quantity",), N_("The pool becomes smaller.")),
    "bought": (
        ("quantity", "due"),
        N_("The pool becomes larger. Without a date, the units are on the shelf now."),
    ),
    "counted": (("quantity",), N_("Give the units on the shelf, today's arrivals included.")),
}


@dataclass(frozen=True)
class _Details:
    quantity: int | None = declare("Units", default=None, minimum=0, maximum=MOST_UNITS)
    due: date | None = declare("Due", default=None)
    note: str = declare("Note", default="")


def _orders_for(kind: str, part: Part) -> dict[str, str]:
    def named(order: Order) -> str:
        return trn(
            "Sent {sent}, {n} unit, due {due}",
            "Sent {sent}, {n} units, due {due}",
            order.quantity,
            sent=short_date(order.sent),
            due=short_date(order.due),
        )

    if kind in ("bought", "counted"):
        return {}
    orders = [*part.arrived_today, *(() if kind == "late" else part.state.orders)]
    overdue = part.state.overdue_orders
    orders.sort(key=lambda order: order not in overdue)
    if kind == "refused":
        orders = [order for order in orders if order.expedited]
    shelf = {"": tr("From the shelf")} if kind == "scrapped" else {}
    return shelf | {order.key: named(order) for order in orders}


def report_incident(parent: QWidget, workspace: Workspace, first_kind: str | None = None) -> None:
    part = workspace.part
    assert part is not None
    kind, order, hint = Choice(tr("What happened")), Choice(tr("Order")), Label(role="muted")
    usual = "late" if part.arrived_today and not part.state.overdue_orders else "delivered"
    kind.offer({name: tr(INCIDENTS[name]) for name in _KINDS}, first_kind or usual)
    form = Form(kind, _Details)

    def follow_kind() -> None:
        names, about = _KINDS[kind.value]
        order.offer(_orders_for(kind.value, part), "")
        needs_order = kind.value not in ("bought", "counted")
        order.setVisible(order.count() > 0)
        hint.setText(
            tr(about) if order.count() or not needs_order else tr("No order fits this today.")
        )
        for name in ("quantity", "due"):
            form.show_field(name, name in names)
            form.put(name, None)

    def store() -> None:
        details = form.value()
        if not order.count() and kind.value not in ("bought", "counted"):
            raise InputError(tr("No order fits this today."))
        incident = Incident(
            kind.value, order.value, details.quantity, details.due, note=details.note
        )
        workspace.apply(
            lambda plan: steps.report(plan, part, incident), tr("The incident is recorded.")
        )

    pieces: list[Piece] = [kind, order, form.grid(), hint, None]
    Dialog(parent, tr("Report an incident"), pieces, (tr("Record"), store), size=(480, 280))
    kind.currentIndexChanged.connect(follow_kind)
    follow_kind()
