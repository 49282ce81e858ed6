from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from products.switching.running import running_segments
from products.venues import get_segment

add(
    staff_list(
        _("Algorithms"),
        "trading.algorithm",
        "agent_settings",
        20,
        when=lambda: any(get_segment(code).session.algorithms for code in running_segments()),
    )
)
