from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from trading.variation.bands import limited_segments

add(
    staff_list(
        _("Price variation limits"), "trading.variationlimit", "controls", 20, when=lambda: bool(limited_segments())
    )
)
