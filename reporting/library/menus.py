from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry("public", _("Rules and guides"), "public:library", position=80, section="rules"),
    MenuEntry(
        "staff",
        _("Rules and guides"),
        "admin:reporting_marketdocument_changelist",
        20,
        "reporting.view_marketdocument",
        "public",
        "menu_book",
    ),
)
