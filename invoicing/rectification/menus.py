from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from invoicing.rectification import proposals

add(
    MenuEntry(
        "staff",
        _("Proposed corrections"),
        "admin:invoicing_proposedcorrection_changelist",
        22,
        "invoicing.view_proposedcorrection",
        "finance",
        "difference",
        waiting=lambda: proposals.waiting().count(),
    )
)
