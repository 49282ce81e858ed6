"""Finds a book by its contract's code or id without a query, once each is known."""

from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.errors import BadInput, Refused
from common.revision import per_revision
from products.catalogue import Catalogue, Listing, catalogue
from products.models import Contract
from products.switching.running import is_running, running_venues
from products.venues import all_venues
from trading import ccp_limits, session_terms
from trading.engine.records import Limits
from trading.models import Book
from trading.variation.bands import band_of


class Product(NamedTuple):
    catalogue: Catalogue
    listing: Listing
    book_id: int | None


@per_revision
def _named(revision: int, code: str, running_only: bool) -> Product:
    problems = []
    running = running_venues(revision)
    for venue in running + [each for each in all_venues() if each not in running and not running_only]:
        listings = catalogue(venue.code, revision)
        try:
            listing = listings.resolve(code)
        except BadInput as problem:
            problems.append(problem.detail)
            continue
        if running_only and not is_running(listing.segment, revision):
            continue
        books = Book.objects.filter(contract__venue=listing.venue, contract__code=listing.code)
        return Product(listings, listing, books.values_list("pk", flat=True).first())
    raise Refused("unknown_product", problems[0] if problems else _("“%s” is not traded on this market.") % code[:60])


@per_revision
def _numbered(revision: int, contract_id: int) -> Product | None:
    contract = Contract.objects.filter(pk=contract_id).values_list("venue", "code", "book").first()
    if contract is None:
        return None
    venue, code, book_id = contract
    listings = catalogue(venue, revision)
    return Product(listings, listings.resolve(code), book_id)


@per_revision
def _limits(revision: int, contract_id: int, day: date) -> Limits:
    product = product_of(revision, contract_id)
    own = session_terms.product_limits(product.catalogue, product.listing, day)
    own = ccp_limits.narrowed(own, band_of(revision, product.listing, day))
    return ccp_limits.narrowed(own, ccp_limits.limits_for(product.listing, day, revision))


def product_named(revision: int, code: str) -> Product:
    return _named(revision, revision, code, True)


def any_product_named(revision: int, code: str) -> Product:
    """Also of a segment that is off, so that its data can be prepared."""
    return _named(revision, revision, code, False)


def product_of(revision: int, contract_id: int) -> Product:
    product = _numbered(revision, revision, contract_id)
    if product is None:
        raise Contract.DoesNotExist(contract_id)
    return product


def limits_of(revision: int, contract_id: int, day: date) -> Limits:
    return _limits(revision, revision, contract_id, day)
