from django.utils.translation import gettext_lazy as _

from clearing.position_reports.segments import any_runs
from common.menus import MenuEntry, add

add(
    MenuEntry("public", _("Weekly positions"), "public:holdings", position=40, section="data", when=any_runs),
    MenuEntry(
        "staff",
        _("Weekly positions"),
        "admin:reporting_weeklyholdings_changelist",
        95,
        "reporting.view_weeklyholdings",
        "clearing",
        "date_range",
        when=any_runs,
    ),
)
