from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from trading.error_trades.models import Correction, PriceReview
from trading.error_trades.scope import any_runs


def _open_reviews() -> int:
    return PriceReview.objects.open().count()


def _waiting_corrections() -> int:
    return Correction.objects.filter(status=Correction.Status.WAITING).count()


add(MenuEntry("portal", _("Error trades"), "portal:error_trades", 29, "read", section="market", when=any_runs))

for title, model, icon, waiting in [
    (_("Error trades"), "pricereview", "rule", _open_reviews),
    (_("Wrong participants"), "correction", "swap_horiz", _waiting_corrections),
    (_("Unsettled trades"), "unsettledtrade", "money_off", None),
]:
    route, needs = f"admin:trading_{model}_changelist", f"trading.view_{model}"
    add(MenuEntry("staff", title, route, 46, needs, "market", icon, waiting=waiting, when=any_runs))
