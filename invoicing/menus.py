from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add, staff_list, staff_page

add(
    MenuEntry("portal", _("Invoices"), "portal:invoices", 70, Right.INVOICES, "finance"),
    staff_page(_("Monthly run"), "admin:invoicing_month", "invoicing.issue_invoice", "monthly_run", 10),
    staff_list(_("Invoices"), "invoicing.invoice", "invoices", 10),
    staff_list(_("Fees"), "invoicing.fee", "fees", 10),
    staff_list(_("Bank accounts"), "invoicing.bankaccount", "invoicing", 10),
)
