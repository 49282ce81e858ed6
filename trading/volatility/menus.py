from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from trading.error_trades.scope import any_runs
from trading.volatility.models import Halt, PriceMove

for title, model, icon, waiting in [
    (_("Price moves"), "pricemove", "monitoring", lambda: PriceMove.objects.filter(examined_at=None).count()),
    (_("Supervision's interruptions"), "halt", "pause_circle", lambda: Halt.objects.filter(ended_at=None).count()),
]:
    route, needs = f"admin:trading_{model}_changelist", f"trading.view_{model}"
    add(MenuEntry("staff", title, route, 47, needs, "market", icon, waiting=waiting, when=any_runs))
