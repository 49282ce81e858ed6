from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_page
from invoicing.arrears.defaulters import candidates
from invoicing.arrears.lateness import awaiting_penalty

add(
    staff_page(
        _("Arrears"),
        "admin:invoicing_arrears",
        "invoicing.view_penalty",
        "payments",
        30,
        waiting=lambda: awaiting_penalty().count() + len(candidates()),
    )
)
