"""The desk takes a client's order, and moves it between voice, the book and other venues (5.1.2.1 and 5.3)."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from agents.access import Actor, owned_by
from agents.models import Agent
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from trading import order_entry
from trading.live_book import locked_book
from trading.models import Order, Recording
from trading.order_requests import OrderRequest
from trading.voice import checks
from trading.voice.decisions import Discretion
from trading.voice.models import ClientOrder, Decision

Kind, Status = Decision.Kind, ClientOrder.Status
LONGEST_VALIDITY = timedelta(days=30)


@dataclass(frozen=True)
class Instruction:
    """What the client said, and where it can be heard or read again."""

    agent: Agent
    product: str
    side: str
    quantity: int
    price: Decimal
    recording: Recording | None = None
    conversation: str = ""
    good_till: date | None = None
    all_or_none: bool = False
    own_account: bool = False
    instructions: str = ""


@back_office_transaction()
def take_order(discretion: Discretion, instruction: Instruction, *, to_book: bool = False) -> Decision:
    discretion.begin()
    listing, contract = checks.tradable(instruction.product)
    _check_record(instruction)
    checks.check_party(instruction.agent, listing, instruction.side)
    checks.check_quantity(listing, instruction.quantity)
    checks.check_price(listing, instruction.price)
    today = clock.today()
    good_till = instruction.good_till or today
    if not today <= good_till <= today + LONGEST_VALIDITY:
        raise Refused("bad_validity", _("An order lasts from today to 30 calendar days ahead (section 5.1.1.2.2)."))
    terms = {name: value for name, value in vars(instruction).items() if name not in ("product", "good_till")}
    order = ClientOrder.objects.create(
        contract=contract,
        good_till=good_till,
        left=instruction.quantity,
        taken_by=discretion.user,
        taken_at=clock.now(),
        **terms,
    )
    if to_book:
        return _enter(discretion, order)
    return _record(discretion, Kind.WORK, order, _("Taken, to be worked by voice."))


@back_office_transaction()
def put_in_book(discretion: Discretion, order: ClientOrder) -> Decision:
    discretion.begin()
    require_working(order)
    return _enter(discretion, order)


@back_office_transaction()
def work_by_voice(discretion: Discretion, order: ClientOrder) -> Decision:
    discretion.begin()
    _withdraw(discretion, order)
    order.status = Status.WORKING
    order.save()
    return _record(
        discretion, Kind.WORK, order, _("Withdrawn from the book with %s left, to be worked by voice.") % order.left
    )


@back_office_transaction()
def take_out(discretion: Discretion, order: ClientOrder, venue: str) -> Decision:
    discretion.begin()
    if not venue.strip():
        raise Refused("venue_required", _("Name the venue that the order goes to (section 5.3)."))
    _end(discretion, order, Status.TAKEN_OUT, venue.strip())
    text = _("Taken out with %(left)s left, to be managed at %(venue)s.") % {"left": order.left, "venue": order.venue}
    return _record(discretion, Kind.TAKE_OUT, order, text)


@back_office_transaction()
def cancel(discretion: Discretion, order: ClientOrder) -> Decision:
    discretion.begin()
    _end(discretion, order, Status.CANCELLED)
    return _record(discretion, Kind.CANCEL, order, _("The remaining %s cancelled.") % order.left)


def expire_due() -> None:
    due = ClientOrder.objects.filter(status=Status.WORKING, good_till__lt=clock.today())
    if due.exists():
        with back_office_transaction():
            for order in due.all():
                leave_desk(order, Status.EXPIRED)
                audit.record(None, "voice.expired", order)


def orders_of(actor: Actor) -> QuerySet[ClientOrder]:
    own = owned_by(actor, ClientOrder.objects.all())
    return own.select_related("contract", "book_order").prefetch_related("events__decision").order_by("-pk")


def require_working(order: ClientOrder) -> None:
    """Reads the order again, so call it under the back office's lock."""
    order.refresh_from_db()
    if not order.is_working:
        detail = _("%(order)s is not being worked by voice. Its state is “%(state)s” (section 5.3).")
        raise Refused("order_not_working", detail % {"order": order, "state": order.state}, status=409)


def leave_desk(order: ClientOrder, status: str) -> None:
    """Its indications end with it, since the desk can no longer deal on them."""
    order.status, now = status, clock.now()
    order.save()
    order.indications.filter(ends_at__gt=now).update(ends_at=now)


def _check_record(instruction: Instruction) -> None:
    recording = instruction.recording
    if recording is None and not instruction.conversation.strip():
        raise Refused("record_required", _("Give the recording, or the call's or chat's reference (section 5.1.2.1)."))
    if recording and (recording.agent_id != instruction.agent.pk or recording.destroyed_at):
        raise Refused("wrong_recording", _("The recording is another client's, or is destroyed (section 5.1.2.1)."))


def _enter(discretion: Discretion, order: ClientOrder) -> Decision:
    request = OrderRequest(
        ref=f"voice-{order.pk}-{discretion.key.hex[:8]}",
        product=order.contract.code,
        side=order.side,
        quantity=order.left,
        price=order.price,
        type="aon" if order.all_or_none else "limit",
        validity="session" if order.good_till == clock.today() else order.good_till.isoformat(),
    )
    order.book_order_id = order_entry.place_for(discretion.user, order.agent_id, request).id
    leave_desk(order, Status.IN_BOOK)
    text = _("Put in the book as order %(id)s, for %(left)s.") % {"left": order.left, "id": order.book_order_id}
    return _record(discretion, Kind.BOOK, order, text)


def _withdraw(discretion: Discretion, order: ClientOrder, *, on_same_terms: bool = True) -> None:
    """Leaves in `order.left` what had not traded."""
    order.refresh_from_db()
    if order.status != Status.IN_BOOK or order.book_order_id is None:
        raise Refused("order_not_open", _("%s is not in the book (section 5.1.1.2.3).") % order, status=409)
    # The lock lasts until the commit, so nothing trades between reading the order and withdrawing it.
    with locked_book(order.contract_id):
        resting = Order.objects.get(pk=order.book_order_id)
    if resting.status != Order.Status.OPEN:
        detail = _("%(order)s has left the book. Its state is “%(state)s” (section 5.1.1.2.3).")
        raise Refused("order_not_open", detail % {"order": order, "state": resting.get_status_display()}, status=409)
    if on_same_terms and (resting.price != order.price or resting.quantity > order.left):
        detail = _("The client has changed %s in the book. Cancel it and take a new order (section 5.3).")
        raise Refused("changed_by_client", detail % order, status=409)
    order_entry.cancel_for(discretion.user, order.agent_id, resting.pk)
    order.left = min(order.left, resting.quantity)


def _end(discretion: Discretion, order: ClientOrder, status: str, venue: str = "") -> None:
    order.refresh_from_db()
    if order.status == Status.IN_BOOK:
        _withdraw(discretion, order, on_same_terms=status != Status.CANCELLED)
    else:
        require_working(order)
    order.venue = venue
    leave_desk(order, status)


def _record(discretion: Discretion, kind: str, order: ClientOrder, text: str) -> Decision:
    return discretion.record(kind, order.contract, f"{order.description}. {text}", [(order, text)])
