from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry(
        "staff",
        _("Venues and segments"),
        "admin:products_segmentswitch_changelist",
        90,
        "products.view_segmentswitch",
        "products",
        "toggle_on",
    )
)
