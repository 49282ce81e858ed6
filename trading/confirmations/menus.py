from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list
from trading.credit.segments import bilateral_trading_runs

add(
    MenuEntry(
        "portal",
        _("Settlement instructions"),
        "portal:settlement_instructions",
        955,
        "read",
        "company",
        when=bilateral_trading_runs,
    ),
    staff_list(
        _("Settlement instructions"),
        "trading.settlementinstructions",
        "agent_settings",
        30,
        when=bilateral_trading_runs,
    ),
)
