"""A party confirms or rejects a registration; its registrant withdraws it. Saying the same again changes nothing."""

from datetime import datetime

from django.utils.translation import gettext as _

from agents.access import Actor, Right
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.revision import current_revision
from products.listings import Listing
from trading.book_directory import product_of
from trading.cover import Cover, needs_cover
from trading.models import OtcRegistration, Session, Trade
from trading.models.books import NO_JOURNAL
from trading.otc import checks, notices
from trading.otc.access import made_by, registrant_of, user_of, visible_to
from trading.otc.service_hours import open_session

Status = OtcRegistration.Status


@back_office_transaction()
def confirm(actor: Actor, registration_id: int, portfolio: str = "") -> OtcRegistration:
    """The last confirmation makes the trade."""
    registration = _as_party(actor, registration_id)
    if registration.status == Status.CONFIRMED:
        return registration
    _require_pending(registration)
    party = next((party for party in registration.awaited if party.pk == actor.agent_id), None)
    if party is None:
        return registration
    listing, day = product_of(current_revision(), registration.contract_id).listing, registration.day
    with open_session(listing, day) as now:
        checks.check_parties(listing, day, registration.buyer, registration.seller, party.pk)
        checks.check_amounts(listing, registration.contract_id, day, registration.quantity, registration.price)
        registration.note_confirmation(party.pk, checks.portfolio_of(party, portfolio), now)
        if needs_cover(listing):
            _require_cover(registration, listing, party.pk)
        if not registration.awaited:
            registration.trade = _make_trade(registration, listing, now)
            registration.status, registration.ended_at = Status.CONFIRMED, now
            notices.tell_parties(registration, notices.CONFIRMED, trade=registration.trade)
        registration.save()
        audit.record(user_of(actor), "otc.confirmed", registration, party=party.eic, trade=registration.trade)
    return registration


@back_office_transaction()
def reject(actor: Actor, registration_id: int) -> OtcRegistration:
    """Either party may, until the trade is made, even after its own confirmation."""
    return _end(actor, _as_party(actor, registration_id), Status.REJECTED, notices.REJECTED)


@back_office_transaction()
def withdraw(actor: Actor, registration_id: int) -> OtcRegistration:
    registration = _find(actor, registration_id)
    if not made_by(actor, registration):
        raise Refused("permission_denied", _("Only its registrant withdraws a registration. Reject it."), status=403)
    return _end(actor, registration, Status.WITHDRAWN, notices.WITHDRAWN)


def _find(actor: Actor, registration_id: int) -> OtcRegistration:
    registration = visible_to(actor).filter(pk=registration_id).first()
    if registration is None:
        raise Refused("not_found", _("You have no such OTC registration."), status=404)
    return registration


def _as_party(actor: Actor, registration_id: int) -> OtcRegistration:
    if not actor.may(Right.TRADE):
        raise Refused("permission_denied", _("Only a party's trader confirms or rejects a registration."), status=403)
    return _find(actor, registration_id)


def _require_pending(registration: OtcRegistration) -> None:
    if registration.status != Status.PENDING:
        detail = _("The registration is no longer pending: its status is “%s”.") % registration.get_status_display()
        raise Refused("not_pending", detail, status=409)


def _end(actor: Actor, registration: OtcRegistration, status: str, notice: str) -> OtcRegistration:
    company = registrant_of(actor)
    if registration.status != status:
        _require_pending(registration)
        registration.status, registration.ended_at = status, clock.now()
        registration.save(update_fields=["status", "ended_at"])
        audit.record(user_of(actor), f"otc.{status}", registration, by=company.eic)
        notices.tell_parties(registration, notice, by=company)
    return registration


def _require_cover(registration: OtcRegistration, listing: Listing, party_id: int) -> None:
    """A pending registration reserves nothing, so the payer is checked when it confirms and when the trade is made."""
    payer_id = registration.buyer_id if registration.price > 0 else registration.seller_id
    if payer_id != party_id and registration.awaited:
        return
    try:
        Cover().take(payer_id, abs(registration.price) * registration.quantity * listing.volume_mwh)
    except Refused:
        if payer_id == party_id:
            raise
        raise Refused("counterparty_unable", _("The other party cannot make this trade now."), status=409) from None


def _make_trade(registration: OtcRegistration, listing: Listing, now: datetime) -> Trade:
    if not listing.order_book:
        # Daily prices are published by session. Later hours may have reopened one that had closed.
        opened = {"first_sequence": NO_JOURNAL, "closed_at": None}
        Session.objects.update_or_create(opened, contract=registration.contract, day=registration.day)
    terms = ("contract", "day", "price", "quantity", "buyer", "seller", "buyer_portfolio_id", "seller_portfolio_id")
    return Trade.objects.create(
        reference=f"OTC-{registration.contract_id}-{registration.pk}",
        time=now,
        origin=Trade.Origin.OTC,
        volume_mwh=registration.quantity * listing.volume_mwh,
        **{name: getattr(registration, name) for name in terms},
    )
