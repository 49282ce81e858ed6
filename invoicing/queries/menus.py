from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from invoicing.queries import claims

add(
    staff_list(
        _("Claims on invoices"), "invoicing.invoiceclaim", "invoices", 30, waiting=lambda: claims.waiting().count()
    )
)
