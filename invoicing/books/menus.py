from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add

add(
    MenuEntry("portal", _("Statement"), "portal:statement", 71, Right.INVOICES, "finance"),
    MenuEntry(
        "staff", _("Dashboard"), "admin:invoicing_dashboard", 5, "invoicing.view_invoice", "finance", "bar_chart"
    ),
    MenuEntry(
        "staff",
        _("Agents' statements"),
        "admin:invoicing_statements",
        21,
        "invoicing.view_invoice",
        "finance",
        "balance",
    ),
    MenuEntry(
        "staff", _("Accounting exports"), "admin:invoicing_books", 29, "invoicing.export_books", "finance", "menu_book"
    ),
)
