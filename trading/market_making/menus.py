from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(MenuEntry("portal", _("Market making"), "portal:market_making", 850, "read", section="market"))

add(
    staff_list(_("Market makers"), "trading.makeragreement", "makers", 10),
    staff_list(_("Makers' reports"), "trading.makerreport", "makers", 20),
)
