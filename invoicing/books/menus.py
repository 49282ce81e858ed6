from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add, staff_page

add(
    MenuEntry("portal", _("Statement"), "portal:statement", 71, Right.INVOICES, "finance"),
    staff_page(_("Dashboard"), "admin:invoicing_dashboard", "invoicing.view_invoice", "accounts", 10),
    staff_page(_("Agents' statements"), "admin:invoicing_statements", "invoicing.view_invoice", "payments", 40),
    staff_page(_("Accounting exports"), "admin:invoicing_books", "invoicing.export_books", "accounts", 20),
)
