from django.utils.translation import gettext_lazy as _

from clearing.position_reports.segments import any_runs
from common.menus import MenuEntry, add, staff_list

add(
    MenuEntry("public", _("Weekly positions"), "public:holdings", position=40, section="data", when=any_runs),
    staff_list(_("Weekly positions"), "reporting.weeklyholdings", "reports", 50, when=any_runs),
)
