from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from reporting.remit_register.watch import count_outstanding

add(
    MenuEntry("portal", _("REMIT reports"), "portal:remit_reports", 590, "read", "market"),
    MenuEntry(
        "staff",
        _("REMIT register"),
        "admin:reporting_remitday_changelist",
        96,
        "reporting.view_remitday",
        "market",
        "assured_workload",
        waiting=count_outstanding,
    ),
)
