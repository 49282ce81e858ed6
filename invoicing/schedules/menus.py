from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(MenuEntry("portal", _("Fees"), "portal:fees", 75, section="finance"))
add(MenuEntry("public", _("Fees"), "public:fee_schedules", 70, section="market"))

add(
    staff_list(_("Fee reviews"), "invoicing.feereview", "fees", 20),
    staff_list(_("Rejected fees"), "invoicing.feerejection", "fees", 30),
)
