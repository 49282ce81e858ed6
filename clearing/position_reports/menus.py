from django.utils.translation import gettext_lazy as _

from agents.access import Right
from clearing.position_reports.models import LimitWarning, PositionReport
from clearing.position_reports.segments import any_runs
from common.menus import MenuEntry, add, staff_list, staff_page


def in_use() -> bool:
    """Records are read for years after the trading has stopped."""
    return any_runs() or PositionReport.objects.exists()


def _over_a_limit() -> int:
    return LimitWarning.objects.filter(level=LimitWarning.Level.OVER, ended_at=None).count()


add(
    MenuEntry("portal", _("Position reports"), "portal:position_reports", 90, Right.READ, "clearing", when=in_use),
    MenuEntry("portal", _("Position limits"), "portal:position_limits", 91, Right.READ, "clearing", when=any_runs),
    staff_page(
        _("Position limits"),
        "admin:clearing_position_limits",
        "clearing.view_reductionrequest",
        "positions",
        40,
        waiting=_over_a_limit,
        when=any_runs,
    ),
    staff_list(_("Position reports"), "clearing.positionreport", "reports", 40, when=in_use),
    staff_list(_("Stated positions"), "clearing.statedposition", "positions", 60, when=any_runs),
    staff_list(_("Categories of holders"), "clearing.holderdeclaration", "agent_settings", 40, when=any_runs),
    staff_list(_("Requests to reduce"), "clearing.reductionrequest", "positions", 50, when=any_runs),
)
