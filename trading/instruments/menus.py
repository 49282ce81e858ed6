from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from trading.instruments.register import is_offered

add(MenuEntry("portal", _("Instruments"), "portal:instruments", 240, "read", "market", when=is_offered))
for position, title, model, icon in [
    (20, _("Instruments"), "instrument", "bolt"),
    (21, _("Thresholds and filters"), "thresholdset", "tune"),
    (22, _("Added families"), "addedfamily", "library_add"),
]:
    route = f"admin:products_{model}_changelist"
    add(MenuEntry("staff", title, route, position, f"products.view_{model}", "products", icon, when=is_offered))
