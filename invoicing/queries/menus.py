from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from invoicing.queries import claims

add(
    MenuEntry(
        "staff",
        _("Claims on invoices"),
        "admin:invoicing_invoiceclaim_changelist",
        24,
        "invoicing.view_invoiceclaim",
        "finance",
        "contact_support",
        waiting=lambda: claims.waiting().count(),
    )
)
