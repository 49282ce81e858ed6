from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add

add(
    MenuEntry("portal", _("Verify an invoice"), "portal:verify_invoice", 79, Right.INVOICES, "finance"),
    MenuEntry(
        "staff", _("Verify an invoice"), "admin:invoicing_verify", 91, "invoicing.view_invoice", "finance", "verified"
    ),
)
