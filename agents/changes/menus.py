from django.utils.translation import gettext_lazy as _

from agents.changes.operations import waiting
from common.menus import MenuEntry, add

add(
    MenuEntry("portal", _("Details"), "portal:company", 950, "administer", section="company"),
    MenuEntry(
        "staff",
        _("Changes of data"),
        "admin:agents_datachange_changelist",
        14,
        "agents.view_datachange",
        "agents",
        "edit_note",
        waiting=lambda: waiting().count(),
    ),
)
