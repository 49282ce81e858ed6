from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list
from reporting.remit_register.watch import count_outstanding

add(
    MenuEntry("portal", _("REMIT reports"), "portal:remit_reports", 590, "read", "market"),
    staff_list(_("REMIT register"), "reporting.remitday", "reports", 10, waiting=count_outstanding),
)
