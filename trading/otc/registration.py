"""Enters a registration. An agent's own counts as its confirmation; a broker's awaits both parties."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from agents.access import Actor, principals_of
from agents.models import Agent
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.money import from_milli, to_milli
from common.revision import current_revision
from products.contracts import stored
from trading.book_directory import product_named
from trading.models import OtcRegistration
from trading.otc import checks, notices
from trading.otc.access import Registrant, registrant_of, user_of
from trading.otc.service_hours import open_session


@dataclass(frozen=True)
class Deal:
    """The parties are named by EIC. `portfolio` is the registering agent's."""

    ref: str
    product: str
    buyer: str
    seller: str
    quantity: int
    price: Decimal
    portfolio: str = ""


def register(actor: Actor, deal: Deal) -> tuple[OtcRegistration, bool]:
    """The registration, and whether it is new: the same `ref` and terms again give the earlier one."""
    return register_for(user_of(actor), registrant_of(actor), deal)


@back_office_transaction()
def register_for(user: User | None, registrant: Registrant, deal: Deal) -> tuple[OtcRegistration, bool]:
    listing = product_named(current_revision(), deal.product).listing
    buyer, seller = _agent_with(deal.buyer), _agent_with(deal.seller)
    agent = registrant if isinstance(registrant, Agent) else None
    identity = {"ref": deal.ref, "registering_agent" if agent else "broker": registrant}
    if earlier := OtcRegistration.objects.in_full().filter(**identity).first():
        same_parties = (earlier.buyer, earlier.seller) == (buyer, seller)
        if earlier.contract.code != listing.code or not same_parties or not _same_amounts(earlier, deal):
            detail = _("The reference %s already names a different registration. Give each its own.")
            raise Refused("ref_in_use", detail % deal.ref, status=409)
        return earlier, False
    _check_registrant(registrant, buyer, seller, deal)
    day = clock.today()
    with open_session(listing, day) as now:
        contract = stored(listing)
        checks.check_parties(listing, day, buyer, seller, agent.pk if agent else None)
        checks.check_amounts(listing, contract.pk, day, deal.quantity, deal.price)
        registration = OtcRegistration(
            **identity,
            entered_by=user,
            registered_at=now,
            day=day,
            contract=contract,
            price=from_milli(to_milli(deal.price)),
            quantity=deal.quantity,
            buyer=buyer,
            seller=seller,
        )
        if agent:
            registration.note_confirmation(agent.pk, checks.portfolio_of(agent, deal.portfolio), now)
        registration.save()
        audit.record(user, "otc.registered", registration, registrant=registrant.eic, ref=deal.ref)
        notices.tell_parties(registration, notices.REGISTERED, by=registrant)
    return registration, True


def _agent_with(eic: str) -> Agent:
    agent = Agent.objects.filter(eic="".join(eic.split()).upper(), status=Agent.Status.ADMITTED).first()
    if agent is None:
        raise Refused("unknown_party", _("No agent has the EIC %s.") % eic[:30])
    return agent


def _same_amounts(earlier: OtcRegistration, deal: Deal) -> bool:
    same_portfolio = deal.portfolio in ("", str(earlier.registrant_portfolio))
    return same_portfolio and (earlier.quantity, earlier.price) == (deal.quantity, deal.price)


def _check_registrant(registrant: Registrant, buyer: Agent, seller: Agent, deal: Deal) -> None:
    if buyer == seller:
        raise Refused("self_match", _("An agent cannot trade with itself (rule 4.3.4)."))
    if isinstance(registrant, Agent):
        if registrant not in (buyer, seller):
            raise Refused("not_a_party", _("An agent registers only trades in which it buys or sells."), status=403)
        return
    if deal.portfolio:
        raise BadFields({"portfolio": _("Each party chooses its own portfolio when it confirms.")})
    principals = principals_of(current_revision(), registrant.pk, clock.today())
    for party in buyer, seller:
        if party.pk not in principals:
            detail = _("%(broker)s has no power in force from %(party)s (rule 1.2).")
            raise Refused("no_power", detail % {"broker": registrant, "party": party}, status=403)
