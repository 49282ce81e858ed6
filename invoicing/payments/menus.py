from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from invoicing.payments.balances import waiting_movements

add(staff_list(_("Bank movements"), "invoicing.movement", "payments", 10, waiting=lambda: waiting_movements().count()))
