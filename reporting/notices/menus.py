from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(
    MenuEntry("public", _("Market notices"), "public:notices", position=22),
    staff_list(_("Market notices"), "reporting.notice", "desk", 70),
)
