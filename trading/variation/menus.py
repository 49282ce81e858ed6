from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from trading.variation.bands import limited_segments

add(
    MenuEntry(
        "staff",
        _("Price variation limits"),
        "admin:trading_variationlimit_changelist",
        10,
        "trading.view_variationlimit",
        "products",
        "unfold_less",
        when=lambda: bool(limited_segments()),
    )
)
