"""What the parties are told."""

from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from common.money import shown_price
from trading.models import OtcRegistration

REGISTERED = gettext_noop(
    "%(by)s has entered OTC registration %(number)s: %(buyer)s buys %(quantity)s MWh/d of %(product)s from %(seller)s"
    " at %(price)s €/MWh. It lapses at the close unless both parties have confirmed it."
)
CONFIRMED = gettext_noop("OTC registration %(number)s in %(product)s is confirmed, as the trade %(trade)s.")
REJECTED = gettext_noop("%(by)s has rejected OTC registration %(number)s in %(product)s.")
WITHDRAWN = gettext_noop("%(by)s has withdrawn OTC registration %(number)s in %(product)s.")
LAPSED = gettext_noop("OTC registration %(number)s in %(product)s was not confirmed by the close, and has lapsed.")


def tell_parties(registration: OtcRegistration, template: str, **facts: object) -> None:
    facts |= {
        "number": registration.pk,
        "product": registration.contract,
        "buyer": registration.buyer,
        "seller": registration.seller,
        "quantity": registration.quantity,
        "price": shown_price(registration.price, registration.contract.tick),
    }
    for party in registration.buyer_id, registration.seller_id:
        tell(party, Topic.ORDERS, template, None, **facts)
