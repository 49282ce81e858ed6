from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from common import clock, menus
from common.instance import is_test
from common.models import Operator


def instance(request: HttpRequest) -> dict[str, Any]:
    """Lazy, because the admin renders many fragments that need none of it."""
    return {
        "is_test_instance": SimpleLazyObject(is_test),
        "operator_name": SimpleLazyObject(lambda: Operator.objects.values_list("name", flat=True).first() or ""),
        "market_now": clock.now,
        "public_menu": lambda: menus.entries_of("public"),
        "public_bar": lambda: menus.grouped(menus.entries_of("public"), menus.PUBLIC_SECTIONS),
    }
