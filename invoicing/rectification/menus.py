from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from invoicing.rectification import proposals

add(
    staff_list(
        _("Proposed corrections"),
        "invoicing.proposedcorrection",
        "invoices",
        20,
        waiting=lambda: proposals.waiting().count(),
    )
)
