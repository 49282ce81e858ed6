from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add, staff_list, staff_page

add(
    MenuEntry("portal", _("Positions"), "portal:positions", 60, Right.READ, "clearing"),
    MenuEntry("portal", _("Net gas"), "portal:net_gas", 61, Right.READ, "clearing"),
    MenuEntry("portal", _("Cascades"), "portal:cascades", 62, Right.READ, "clearing"),
    MenuEntry("portal", _("Daily statements"), "portal:daily_statements", 63, Right.READ, "clearing"),
    staff_list(_("Clearing accounts"), "clearing.clearingaccount", "positions", 20),
    staff_page(_("Open interest"), "admin:clearing_open_interest", "clearing.view_clearingaccount", "positions", 30),
)
