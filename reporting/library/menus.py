from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(
    MenuEntry("public", _("Rules and guides"), "public:library", position=80, section="rules"),
    staff_list(_("Rules and guides"), "reporting.marketdocument", "public", 10),
)
