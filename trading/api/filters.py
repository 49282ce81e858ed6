from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters

from common.revision import current_revision
from products.switching.running import running_venue
from trading.book_directory import product_named


class VenueFilter(filters.CharFilter):
    """Takes the code of a venue that runs."""

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        return qs.filter(contract__venue=running_venue(value).code) if value else qs


class ProductFilter(filters.CharFilter):
    """Takes a contract's code in any spelling that an order does."""

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        if not value:
            return qs
        listing = product_named(current_revision(), value).listing
        return qs.filter(contract__venue=listing.venue, contract__code=listing.code)
