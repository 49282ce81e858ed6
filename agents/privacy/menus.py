from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry("portal", _("Privacy"), "portal:personal_data", 995, section="company"),
    MenuEntry(
        "staff", _("Blocked data"), "admin:agents_retention_changelist", 90, "agents.view_retention", "agents", "lock"
    ),
)
