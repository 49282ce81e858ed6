from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(MenuEntry("portal", _("Standing"), "portal:standing", 880, "read", section="market"))

add(
    staff_list(_("Disqualifications"), "agents.disqualification", "standing", 40),
    staff_list(_("Notice addresses"), "agents.noticeaddress", "agent_settings", 50),
)
