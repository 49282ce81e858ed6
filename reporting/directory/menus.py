from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(
    MenuEntry("public", _("Agents and market makers"), "public:agent_list", position=65, section="market"),
    MenuEntry("public", _("Assistance"), "public:assistance", position=90, section="rules"),
    staff_list(_("Assistance numbers"), "reporting.assistancenumber", "public", 20),
)
