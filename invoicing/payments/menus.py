from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from invoicing.payments.balances import waiting_movements

add(
    MenuEntry(
        "staff",
        _("Bank movements"),
        "admin:invoicing_movement_changelist",
        24,
        "invoicing.view_movement",
        "finance",
        "payments",
        waiting=lambda: waiting_movements().count(),
    )
)
