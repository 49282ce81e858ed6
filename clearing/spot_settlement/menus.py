from django.utils.translation import gettext_lazy as _

from clearing.guarantees.menus import guarantees_are_kept
from clearing.spot_settlement.statements import unpaid
from common.menus import MenuEntry, add

TITLE = _("Collections and payments")

add(
    MenuEntry("portal", TITLE, "portal:cash_statements", 780, "invoices", "finance", when=guarantees_are_kept),
    MenuEntry(
        "staff",
        TITLE,
        "admin:clearing_cashstatement_changelist",
        71,
        "clearing.view_cashstatement",
        "clearing",
        "payments",
        waiting=lambda: unpaid().count(),
        when=guarantees_are_kept,
    ),
    MenuEntry(
        "staff",
        _("Settlement periods"),
        "admin:clearing_settlementperiod_changelist",
        72,
        "clearing.view_settlementperiod",
        "clearing",
        "date_range",
        when=guarantees_are_kept,
    ),
)
