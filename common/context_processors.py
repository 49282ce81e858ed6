from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from common import clock, menus
from common.branding.brand import current_brand
from common.instance import is_test


def instance(request: HttpRequest) -> dict[str, Any]:
    """Lazy, because the admin renders many fragments that need none of it."""
    brand: Any = SimpleLazyObject(current_brand)
    return {
        "is_test_instance": SimpleLazyObject(is_test),
        "brand": brand,
        "operator_name": SimpleLazyObject(lambda: brand.name),
        "market_now": clock.now,
        "public_menu": lambda: menus.entries_of("public"),
        "public_bar": lambda: menus.grouped(menus.entries_of("public"), menus.PUBLIC_SECTIONS),
    }
