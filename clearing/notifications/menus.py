from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Notified gas"), "portal:notifications", 64, Right.READ, "clearing"))
for title, model, position, icon in [
    (_("Notifications"), "notification", 60, "outgoing_mail"),
    (_("Balancing areas"), "balancingarea", 61, "hub"),
    (_("Who clears"), "ownclearing", 62, "alt_route"),
]:
    route, needs = f"admin:clearing_{model}_changelist", f"clearing.view_{model}"
    add(MenuEntry("staff", title, route, position, needs, "clearing", icon))
