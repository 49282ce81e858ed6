from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list
from trading.error_trades.models import Correction, PriceReview
from trading.error_trades.scope import any_runs


def _open_reviews() -> int:
    return PriceReview.objects.open().count()


def _waiting_corrections() -> int:
    return Correction.objects.filter(status=Correction.Status.WAITING).count()


add(MenuEntry("portal", _("Error trades"), "portal:error_trades", 29, "read", section="market", when=any_runs))

add(
    staff_list(_("Error trades"), "trading.pricereview", "claims", 20, waiting=_open_reviews, when=any_runs),
    staff_list(
        _("Wrong participants"), "trading.correction", "claims", 30, waiting=_waiting_corrections, when=any_runs
    ),
    staff_list(_("Unsettled trades"), "trading.unsettledtrade", "claims", 40, when=any_runs),
)
