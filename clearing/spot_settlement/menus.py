from django.utils.translation import gettext_lazy as _

from clearing.guarantees.menus import guarantees_are_kept
from clearing.spot_settlement.statements import unpaid
from common.menus import MenuEntry, add, staff_list

TITLE = _("Collections and payments")

add(
    MenuEntry("portal", TITLE, "portal:cash_statements", 780, "invoices", "finance", when=guarantees_are_kept),
    staff_list(
        TITLE, "clearing.cashstatement", "guarantees", 20, waiting=lambda: unpaid().count(), when=guarantees_are_kept
    ),
    staff_list(_("Settlement periods"), "clearing.settlementperiod", "guarantees", 30, when=guarantees_are_kept),
)
