"""What is checked at registration, and again at the last confirmation (futures annex, 4.3 and 4.4)."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _
from msgspec.structs import replace

from agents.models import Agent
from agents.standing import standing_of
from common.errors import Refused
from common.money import to_milli
from common.revision import current_revision
from products.listings import Listing
from trading import kill_switch, session_terms
from trading.book_directory import limits_of
from trading.engine import validation
from trading.engine.records import CarryOver, Refusal
from trading.refusals import worded
from trading.units import offered_price


def check_amounts(listing: Listing, contract_id: int, day: date, quantity: int, price: Decimal) -> None:
    """As for an order, but on the tick and lot for registration."""
    limits = limits_of(current_revision(), contract_id, day)
    tick = to_milli(listing.registration_tick)
    terms = replace(
        session_terms.opening(listing, day, limits, CarryOver()).terms,
        tick=tick,
        min_quantity=listing.registration_min_quantity,
        quantity_step=listing.registration_quantity_step,
    )
    try:
        validation.check_quantity(quantity, terms, limits)
        validation.check_price(offered_price(price, tick) or 0, terms, limits)
    except Refusal as refusal:
        raise worded(refusal) from None


def check_parties(listing: Listing, day: date, buyer: Agent, seller: Agent, asking_agent_id: int | None) -> None:
    """An agent learns why it cannot trade itself, but not why another cannot."""
    revision = current_revision()
    for party, side in (buyer, "buy"), (seller, "sell"):
        try:
            standing_of(revision, party.pk).check(listing, side, day)
            kill_switch.require_released(revision, party.pk)
        except Refused:
            if party.pk == asking_agent_id:
                raise
            detail = _("%(party)s cannot trade %(product)s now (futures annex, 4.4).")
            raise Refused("party_cannot_trade", detail % {"party": party, "product": listing}, status=409) from None


def portfolio_of(agent: Agent, name: str) -> int:
    """The one named, or the agent's oldest."""
    standing = standing_of(current_revision(), agent.pk)
    if name and name not in standing.portfolios:
        raise worded(Refusal("unknown_portfolio", portfolio=name))
    return standing.portfolios[name] if name else standing.default_portfolio_id
