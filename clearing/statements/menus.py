from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add

NEEDS = "clearing.view_clearingaccount"

add(
    MenuEntry("portal", _("Positions"), "portal:positions", 60, Right.READ, "clearing"),
    MenuEntry("portal", _("Net gas"), "portal:net_gas", 61, Right.READ, "clearing"),
    MenuEntry("portal", _("Cascades"), "portal:cascades", 62, Right.READ, "clearing"),
    MenuEntry("portal", _("Daily statements"), "portal:daily_statements", 63, Right.READ, "clearing"),
    MenuEntry(
        "staff", _("Clearing accounts"), "admin:clearing_clearingaccount_changelist", 20, NEEDS, "clearing", "wallet"
    ),
    MenuEntry("staff", _("Open interest"), "admin:clearing_open_interest", 21, NEEDS, "clearing", "stacked_bar_chart"),
)
