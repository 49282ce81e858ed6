from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry("public", _("Agents and market makers"), "public:agent_list", position=65, section="market"),
    MenuEntry("public", _("Assistance"), "public:assistance", position=90, section="rules"),
    MenuEntry(
        "staff",
        _("Assistance numbers"),
        "admin:reporting_assistancenumber_changelist",
        30,
        "reporting.view_assistancenumber",
        "public",
        "call",
    ),
)
