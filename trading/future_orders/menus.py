from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from trading.future_orders.auctions import is_offered

add(
    MenuEntry("portal", _("Future auctions"), "portal:future_orders", 250, "read", "market", when=is_offered),
    MenuEntry(
        "staff",
        _("Held orders"),
        "admin:trading_futureorder_changelist",
        45,
        "trading.view_futureorder",
        "market",
        "schedule",
        when=is_offered,
    ),
)
