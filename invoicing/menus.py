from django.utils.translation import gettext_lazy as _

from agents.access import Right
from common.menus import MenuEntry, add

add(
    MenuEntry("portal", _("Invoices"), "portal:invoices", 70, Right.INVOICES, "finance"),
    MenuEntry("staff", _("Monthly run"), "admin:invoicing_month", 10, "invoicing.issue_invoice", "finance", "task_alt"),
    MenuEntry(
        "staff",
        _("Invoices"),
        "admin:invoicing_invoice_changelist",
        20,
        "invoicing.view_invoice",
        "finance",
        "receipt_long",
    ),
    MenuEntry("staff", _("Fees"), "admin:invoicing_fee_changelist", 30, "invoicing.view_fee", "finance", "euro"),
    MenuEntry(
        "staff",
        _("Bank accounts"),
        "admin:invoicing_bankaccount_changelist",
        40,
        "invoicing.view_bankaccount",
        "finance",
        "account_balance",
    ),
)
