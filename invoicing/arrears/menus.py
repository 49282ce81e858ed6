from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from invoicing.arrears.defaulters import candidates
from invoicing.arrears.lateness import awaiting_penalty

add(
    MenuEntry(
        "staff",
        _("Arrears"),
        "admin:invoicing_arrears",
        26,
        "invoicing.view_penalty",
        "finance",
        "schedule",
        waiting=lambda: awaiting_penalty().count() + len(candidates()),
    )
)
