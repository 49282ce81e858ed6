from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list, staff_page

add(
    staff_page(_("Listed contracts"), "admin:products_listed", "products.view_contract", "products", 10),
    staff_page(_("Calendars"), "admin:products_calendar", "products.view_calendarchange", "products", 20),
    staff_list(_("Listing horizons"), "products.horizonchange", "products", 30),
    staff_list(_("Extended dailies"), "products.extendedday", "products", 40),
    staff_list(_("Product limits"), "products.limitchange", "controls", 10),
)
