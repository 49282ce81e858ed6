from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(
    MenuEntry("portal", _("Privacy"), "portal:personal_data", 995, section="company"),
    staff_list(_("Blocked data"), "agents.retention", "agent_settings", 60),
)
