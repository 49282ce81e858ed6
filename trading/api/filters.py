from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters

from common.revision import current_revision
from trading.book_directory import product_named


class ProductFilter(filters.CharFilter):
    """Takes a contract's code in any spelling that an order does."""

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        if not value:
            return qs
        listing = product_named(current_revision(), value).listing
        return qs.filter(contract__venue=listing.venue, contract__code=listing.code)
