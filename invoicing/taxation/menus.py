from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list

add(
    staff_list(_("Tax overrides"), "invoicing.taxoverride", "invoicing", 30),
    staff_list(_("VAT rates"), "invoicing.vatrate", "invoicing", 20),
)
