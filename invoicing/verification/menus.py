from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add, staff_page

add(
    MenuEntry("portal", _("Verify an invoice"), "portal:verify_invoice", 79, Right.INVOICES, "finance"),
    staff_page(_("Verify an invoice"), "admin:invoicing_verify", "invoicing.view_invoice", "invoices", 40),
)
