from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list
from products.switching.running import is_running
from trading.cover import guaranteed_segments


def guarantees_are_kept() -> bool:
    return any(is_running(segment) for segment in guaranteed_segments())


add(
    MenuEntry("portal", _("Guarantees"), "portal:guarantees", 470, "read", "clearing", when=guarantees_are_kept),
    staff_list(_("Guarantees"), "clearing.guarantee", "guarantees", 10, when=guarantees_are_kept),
)
