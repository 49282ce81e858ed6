from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list
from trading.instruments.register import is_offered

add(MenuEntry("portal", _("Instruments"), "portal:instruments", 240, "read", "market", when=is_offered))
add(
    staff_list(_("Instruments"), "products.instrument", "controls", 30, when=is_offered),
    staff_list(_("Thresholds and filters"), "products.thresholdset", "controls", 40, when=is_offered),
    staff_list(_("Added families"), "products.addedfamily", "controls", 50, when=is_offered),
)
