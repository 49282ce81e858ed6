from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from products.switching.running import running_segments
from products.venues import get_segment

add(
    MenuEntry(
        "staff",
        _("Algorithms"),
        "admin:trading_algorithm_changelist",
        80,
        "trading.view_algorithm",
        "market",
        "smart_toy",
        when=lambda: any(get_segment(code).session.algorithms for code in running_segments()),
    )
)
