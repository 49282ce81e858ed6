from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add, staff_list

add(MenuEntry("portal", _("Notified gas"), "portal:notifications", 64, Right.READ, "clearing"))
add(
    staff_list(_("Notifications"), "clearing.notification", "end_of_day", 60),
    staff_list(_("Balancing areas"), "clearing.balancingarea", "connections", 40),
    staff_list(_("Who clears"), "clearing.ownclearing", "connections", 30),
)
