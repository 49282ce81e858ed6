"""Finds a book by its contract's code or id without a query, once each is known."""

from datetime import date
from typing import NamedTuple

from common.errors import BadInput, Refused
from common.revision import per_revision
from products.catalogue import Catalogue, Listing, catalogue
from products.models import Contract
from products.venues import all_venues
from trading import ccp_limits, session_terms
from trading.engine.records import Limits
from trading.models import Book


class Product(NamedTuple):
    catalogue: Catalogue
    listing: Listing
    book_id: int | None


@per_revision
def _named(revision: int, code: str) -> Product:
    problems = []
    for venue in all_venues():
        listings = catalogue(venue.code, revision)
        try:
            listing = listings.resolve(code)
        except BadInput as problem:
            problems.append(problem.detail)
            continue
        books = Book.objects.filter(contract__venue=listing.venue, contract__code=listing.code)
        return Product(listings, listing, books.values_list("pk", flat=True).first())
    raise Refused("unknown_product", problems[0])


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
    return ccp_limits.narrowed(own, ccp_limits.limits_for(product.listing, day, revision))


def product_named(revision: int, code: str) -> Product:
    return _named(revision, revision, code)


def product_of(revision: int, contract_id: int) -> Product:
    product = _numbered(revision, revision, contract_id)
    if product is None:
        raise Contract.DoesNotExist(contract_id)
    return product


def limits_of(revision: int, contract_id: int, day: date) -> Limits:
    return _limits(revision, revision, contract_id, day)
