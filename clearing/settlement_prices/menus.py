from django.utils.translation import gettext_lazy as _

from clearing.settlement_prices.proposal import has_prices
from common.menus import MenuEntry, add
from products.switching.running import running_segments


def _in_use() -> bool:
    return any(map(has_prices, running_segments()))


add(MenuEntry("portal", _("Settlement prices"), "portal:settlement_prices", 460, "read", "clearing", when=_in_use))

for title, model, position, icon in [
    (_("Settlement prices"), "settlementprice", 10, "price_check"),
    (_("Price deadlines"), "pricedeadline", 11, "schedule"),
]:
    route, needs = f"admin:clearing_{model}_changelist", f"clearing.view_{model}"
    add(MenuEntry("staff", title, route, position, needs, "clearing", icon, when=_in_use))
