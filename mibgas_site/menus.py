from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry(
        "staff", _("Market clock"), "admin:common_instance_changelist", 90, "common.move_clock", "market", "schedule"
    )
)
