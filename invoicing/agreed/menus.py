from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list

add(
    staff_list(_("Agreed items"), "invoicing.agreeditem", "fees", 40),
    staff_list(_("Rebates"), "invoicing.rebate", "fees", 50),
)
