from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list
from trading.credit.segments import bilateral_trading_runs

add(
    MenuEntry("portal", _("Credit"), "portal:credit", 260, "read", "market", when=bilateral_trading_runs),
    staff_list(_("Credit limits"), "trading.creditlimit", "limits", 40, when=bilateral_trading_runs),
)
