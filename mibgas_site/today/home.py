from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from common.alerts import alerts_of
from common.models import User
from common.staff_menu import menu_of
from mibgas_site.panels import ROWS_SHOWN, Panel
from mibgas_site.today import state
from mibgas_site.today.work import work_of


def dashboard(request: HttpRequest, context: dict[str, Any]) -> dict[str, Any]:
    user, menu = request.user, menu_of(request)
    assert isinstance(user, User)
    work, others = work_of(user, menu)
    alerts = alerts_of(user).filter(settled_at=None)
    return context | {
        "title": _("Today"),
        "has_role": bool(menu.pages),
        "alerts": alerts[:ROWS_SHOWN],
        "alert_count": alerts.count(),
        "work": work,
        "others": Panel(_("Waiting for colleagues"), others) if others else None,
        "market": state.market() if user.has_perm("trading.view_book") else None,
        "workers": state.workers() if user.has_perm("common.view_outboxmessage") else None,
    }
