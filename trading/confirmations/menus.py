from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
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
    MenuEntry(
        "staff",
        _("Settlement instructions"),
        "admin:trading_settlementinstructions_changelist",
        76,
        "trading.view_settlementinstructions",
        "market",
        "account_balance",
        when=bilateral_trading_runs,
    ),
)
