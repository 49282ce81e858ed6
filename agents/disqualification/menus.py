from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Standing"), "portal:standing", 880, "read", section="market"))

for title, model, position, icon in [
    (_("Disqualifications"), "disqualification", 34, "block"),
    (_("Notice addresses"), "noticeaddress", 35, "contact_mail"),
]:
    add(
        MenuEntry(
            "staff", title, f"admin:agents_{model}_changelist", position, f"agents.view_{model}", "standing", icon
        )
    )
