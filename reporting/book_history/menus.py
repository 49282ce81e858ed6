from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry(
        "staff",
        _("Book history"),
        "admin:reporting_bookhistory_step",
        30,
        "reporting.view_bookhistory",
        "surveillance",
        "manage_history",
    )
)
