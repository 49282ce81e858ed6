from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list

add(staff_list(_("Bank statements"), "invoicing.statement", "payments", 20))
