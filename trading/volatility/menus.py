from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from trading.error_trades.scope import any_runs
from trading.volatility.models import Halt, PriceMove

add(
    staff_list(
        _("Price moves"),
        "trading.pricemove",
        "desk",
        30,
        waiting=lambda: PriceMove.objects.filter(examined_at=None).count(),
        when=any_runs,
    ),
    staff_list(
        _("Supervision's interruptions"),
        "trading.halt",
        "desk",
        40,
        waiting=lambda: Halt.objects.filter(ended_at=None).count(),
        when=any_runs,
    ),
)
