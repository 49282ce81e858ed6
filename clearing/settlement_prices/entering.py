"""Puts a price in the place of the proposed one (OMIP, clause 19), until its day is final."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from clearing.end_of_day.models import ClearingDay
from clearing.end_of_day.naming import naming_contract
from clearing.settlement_prices.models import EnteredPrice, PriceSource, SettlementPrice
from clearing.settlement_prices.proposal import has_prices, is_final
from common import audit, clock
from common.errors import BadFields, Refused
from common.imports import Change
from common.locking import back_office_transaction
from common.models import User
from products.catalogue import Listing, catalogue


def enter(listing: Listing, day: date, price: Decimal, source: PriceSource, reason: str = "") -> Change:
    """The caller holds the instance's lock, and audits."""
    facts = {"code": listing, "day": day}
    if not has_prices(listing.segment):
        raise BadFields({"product": _("%(code)s settles at each trade's price, and has no settlement price.") % facts})
    if not catalogue(listing.venue).is_listed(listing, day):
        raise BadFields({"product": _("%(code)s was not listed on %(day)s.") % facts})
    if day > clock.today():
        raise BadFields({"date": _("The session of %(day)s has not been held yet.") % facts})
    if listing.min_price is not None and price < listing.min_price:
        raise BadFields({"price": _("It is below the contract's minimum price of %s.") % listing.min_price})
    which: dict[str, Any] = {"contract": naming_contract(listing), "day": day}
    if any(model.objects.filter(price=price, **which).exists() for model in (SettlementPrice, EnteredPrice)):
        return Change.UNCHANGED
    if is_final(listing.segment, day) or ClearingDay.objects.filter(segment=listing.segment, day__gte=day).exists():
        raise Refused("prices_final", _("The prices of %(day)s are final, and cannot change.") % facts, status=409)
    _entered, created = EnteredPrice.objects.update_or_create(
        defaults={"price": price, "source": source, "reason": reason}, **which
    )
    return Change.NEW if created else Change.UPDATED


@back_office_transaction()
def override(user: User | None, day: date, prices: Mapping[Listing, Decimal], reason: str) -> None:
    if prices and not reason.strip():
        raise BadFields({"reason": _("Say why the prices are changed.")})
    for listing, price in prices.items():
        try:
            change = enter(listing, day, price, PriceSource.STAFF, reason.strip())
        except BadFields as refusal:
            raise BadFields({listing.code: " ".join(refusal.by_field.values())}) from None
        if change != Change.UNCHANGED:
            facts = {"product": listing.code, "day": str(day), "price": str(price), "reason": reason}
            audit.record(user, "settlement_price.overridden", **facts)
