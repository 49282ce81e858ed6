from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

for position, (title, page, model, icon) in enumerate(
    [
        (_("Listed contracts"), "listed", "contract", "list_alt"),
        (_("Calendars"), "calendar", "calendarchange", "calendar_month"),
        (_("Listing horizons"), "horizonchange_changelist", "horizonchange", "date_range"),
        (_("Extended dailies"), "extendedday_changelist", "extendedday", "event_upcoming"),
        (_("Product limits"), "limitchange_changelist", "limitchange", "straighten"),
    ]
):
    add(MenuEntry("staff", title, f"admin:products_{page}", position, f"products.view_{model}", "products", icon))
