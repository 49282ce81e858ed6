from django.utils.translation import gettext_lazy as _

from agents.access import Right
from clearing.position_reports.models import LimitWarning, PositionReport
from clearing.position_reports.segments import any_runs
from common.menus import MenuEntry, add


def in_use() -> bool:
    """Records are read for years after the trading has stopped."""
    return any_runs() or PositionReport.objects.exists()


def _over_a_limit() -> int:
    return LimitWarning.objects.filter(level=LimitWarning.Level.OVER, ended_at=None).count()


add(
    MenuEntry("portal", _("Position reports"), "portal:position_reports", 90, Right.READ, "clearing", when=in_use),
    MenuEntry("portal", _("Position limits"), "portal:position_limits", 91, Right.READ, "clearing", when=any_runs),
    MenuEntry(
        "staff",
        _("Position limits"),
        "admin:clearing_position_limits",
        93,
        "clearing.view_reductionrequest",
        "clearing",
        "speed",
        waiting=_over_a_limit,
        when=any_runs,
    ),
)
for title, model, position, icon, when in [
    (_("Position reports"), "positionreport", 90, "summarize", in_use),
    (_("Stated positions"), "statedposition", 91, "edit_note", any_runs),
    (_("Categories of holders"), "holderdeclaration", 92, "category", any_runs),
    (_("Requests to reduce"), "reductionrequest", 94, "trending_down", any_runs),
]:
    route, needs = f"admin:clearing_{model}_changelist", f"clearing.view_{model}"
    add(MenuEntry("staff", title, route, position, needs, "clearing", icon, when=when))
