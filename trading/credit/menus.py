from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from trading.credit.segments import bilateral_trading_runs

add(
    MenuEntry("portal", _("Credit"), "portal:credit", 260, "read", "market", when=bilateral_trading_runs),
    MenuEntry(
        "staff",
        _("Credit limits"),
        "admin:trading_creditlimit_changelist",
        75,
        "trading.view_creditlimit",
        "market",
        "handshake",
        when=bilateral_trading_runs,
    ),
)
