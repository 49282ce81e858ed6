from django.utils.translation import gettext_lazy as _

from agents.changes.operations import waiting
from common.menus import MenuEntry, add, staff_list

add(
    MenuEntry("portal", _("Details"), "portal:company", 950, "administer", section="company"),
    staff_list(_("Changes of data"), "agents.datachange", "register", 20, waiting=lambda: waiting().count()),
)
