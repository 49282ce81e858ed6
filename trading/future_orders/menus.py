from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list
from trading.future_orders.auctions import is_offered

add(
    MenuEntry("portal", _("Future auctions"), "portal:future_orders", 250, "read", "market", when=is_offered),
    staff_list(_("Held orders"), "trading.futureorder", "trades", 40, when=is_offered),
)
