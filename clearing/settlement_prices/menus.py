from django.utils.translation import gettext_lazy as _

from clearing.settlement_prices.proposal import has_prices
from common.menus import MenuEntry, add, staff_list
from products.switching.running import running_segments


def _in_use() -> bool:
    return any(map(has_prices, running_segments()))


add(MenuEntry("portal", _("Settlement prices"), "portal:settlement_prices", 460, "read", "clearing", when=_in_use))

add(
    staff_list(_("Settlement prices"), "clearing.settlementprice", "end_of_day", 20, when=_in_use),
    staff_list(_("Price deadlines"), "clearing.pricedeadline", "connections", 50, when=_in_use),
)
