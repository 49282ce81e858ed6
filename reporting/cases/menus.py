from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from reporting.cases.models import Case

add(
    MenuEntry(
        "staff",
        _("Cases"),
        "admin:reporting_case_changelist",
        20,
        "reporting.view_case",
        "surveillance",
        "folder_supervised",
        waiting=lambda: Case.objects.waiting().count(),
    )
)
