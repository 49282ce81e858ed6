"""The words for each refusal of an order. Codes are stable; docs/api.md lists them."""

import re

from django.utils.formats import localize
from django.utils.translation import gettext_lazy as _

from common.errors import Refused
from common.money import from_milli
from products.listings import Listing
from products.venues import get_venue
from trading.engine.records import Refusal

MESSAGES = {
    "not_listed": _("%(product)s is not listed for trading on %(day)s (rule 4.1.3)."),
    "registration_only": _("%(product)s has no order book: it can only be registered as an OTC trade (rule 3)."),
    "wrong_phase": _("Orders cannot be entered or modified while the product is in phase %(phase)s (rule 4.1.2)."),
    "withdrawal_during_matching": _("Orders cannot be withdrawn while the auction is being matched (rule 4.3.8)."),
    "order_not_open": _("The order is not in the book: it has traded, expired or been withdrawn (rules 4.3.7, 4.3.8)."),
    "unknown_order": _("The agent has no such order (rules 4.3.7, 4.3.8)."),
    "unknown_portfolio": _("The agent has no portfolio named %(portfolio)s (rule 4.2)."),
    "ref_in_use": _("The reference %(ref)s already names a different order. Give each order its own."),
    "type_not_offered": _("Orders of type %(type)s are not offered for this product (rule 4.3.9)."),
    "validity_not_offered": _("The validity %(validity)s is not offered for this product (rule 4.3.9.1)."),
    "conditional_in_auction": _("An auction takes simple orders only (rule 4.3.9.2)."),
    "conditional_validity": _("A conditional order is valid for the session alone (rule 4.3.9.2)."),
    "no_auction": _("An order for the auction alone can only be entered during an auction (rule 4.4.1.2)."),
    "quantity_out_of_range": _("The quantity must be from %(least)s to %(most)s (rule 4.3.5)."),
    "quantity_off_step": _("The quantity must be a whole multiple of %(multiple)s (rule 4.3.2)."),
    "price_required": _("This type of order needs a price (rule 4.3.2)."),
    "price_not_allowed": _("A market order has no price (rule 4.3.9.2)."),
    "price_off_tick": _("The price must be a multiple of the tick, %(tick)s €/MWh (rule 4.3.2)."),
    "price_too_low": _("The price is under the lower limit of %(floor)s €/MWh (rule 4.3.5)."),
    "price_too_high": _("The price is over the upper limit of %(ceiling)s €/MWh (rule 4.3.5)."),
    "notice_limit": _("%(limits)s To enter the order anyway, send it again with confirm (rule 4.3.5.1)."),
    "not_an_iceberg": _("Only an iceberg order has a peak or a price step (rule 4.3.9.2)."),
    "bad_peak": _(
        "An iceberg's peak must be at least %(least)s, a multiple of %(multiple)s, and less than its quantity"
        " (rule 4.3.9.2)."
    ),
    "bad_step": _("An iceberg's price step must be zero or a positive multiple of %(tick)s €/MWh (rule 4.3.9.2)."),
    "target_needs_fok": _("Only a fill-or-kill order can select an all-or-none order (rule 4.3.9.2)."),
    "target_gone": _("No all-or-none order with that id, quantity and price is in the book (rule 4.3.9.2)."),
    "bad_schedule": _(
        "The steps must be in order, none in the past, with each auction matched and the close last (rule 5.6)."
    ),
    "no_room_for_auction": _(
        "The auction must fit within continuous trading, clear of any other auction and of the close (rule 4.4.1.1)."
    ),
    "no_auction_planned": _("No event or closing auction is waiting to open (rule 4.4.1.1)."),
    "step_taken": _("A step that has been taken cannot be moved. Leave its time empty (rule 5.6)."),
    "session_closed": _("The session has closed (rule 4.1.2)."),
    "no_auction_to_repeat": _(
        "Only the session's latest auction can be repeated, and only until the close (rule 4.7)."
    ),
    "bad_min_quantity": _(
        "A minimum-volume order needs a minimum: a positive multiple of %(multiple)s, no more than its quantity"
        " (rule 4.3.9)."
    ),
    "min_quantity_not_allowed": _("Only a minimum-volume order has a minimum quantity (rule 4.3.9)."),
    "date_out_of_range": _("The order's last day must be from %(first)s to %(last)s (rule 4.3.9.1)."),
    "no_credit": _("Credit instructions do not allow a trade with the order that you selected (rule 4.3.4)."),
    "auction_in_screened_book": _("An auction cannot respect credit instructions, so none is held (rule 4.4.1)."),
    "algorithms_not_offered": _("Orders for this product do not name an algorithm (rule 4.3.2)."),
    "unknown_algorithm": _("%(algorithm)s is not a registered algorithm that the agent may use (rule 4.3.4)."),
    "self_match": _("The order would match another order of the same agent. Withdraw that one first (rule 4.3.4)."),
}
PRICE_FACTS = {"tick", "floor", "ceiling"}
HTTP_STATUS = {
    "unknown_order": 404,
    **dict.fromkeys(["wrong_phase", "withdrawal_during_matching", "order_not_open", "ref_in_use", "target_gone"], 409),
}
OWN_CITATION = re.compile(r"[( ]sections? \d")
CITATION = re.compile(r"(?: \(rules? [^()]+\))?\.?$")


def worded(refusal: Refusal | Refused, listing: Listing | None = None) -> Refused:
    """The messages cite the MIBGAS rules. A venue with another rulebook gives its own clause for each code."""
    refused = refusal if isinstance(refusal, Refused) else _in_words(refusal)
    clauses = get_venue(listing.venue).refusal_clauses if listing else {}
    clause = clauses.get(refused.code, clauses.get("default"))
    if clause and not OWN_CITATION.search(refused.detail):
        cited = _("%(reason)s (section %(clause)s).") % {"reason": CITATION.sub("", refused.detail), "clause": clause}
        return Refused(refused.code, cited, status=refused.status)
    return refused


def _in_words(refusal: Refusal) -> Refused:
    facts = {
        name: localize(from_milli(fact).normalize()) if name in PRICE_FACTS and isinstance(fact, int) else fact
        for name, fact in refusal.facts.items()
    }
    return Refused(refusal.code, MESSAGES[refusal.code] % facts, status=HTTP_STATUS.get(refusal.code, 400))
