from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(
    MenuEntry("portal", _("Security"), "public:security", position=995, section="company"),
    staff_list(_("Sign-ins"), "agents.signinaccount", "operator", 30),
)
