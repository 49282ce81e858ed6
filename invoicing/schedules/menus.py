from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Fees"), "portal:fees", 75, section="finance"))
add(MenuEntry("public", _("Fees"), "public:fee_schedules", 70, section="market"))

for title, model, position, icon in [
    (_("Fee reviews"), "feereview", 31, "edit_note"),
    (_("Rejected fees"), "feerejection", 32, "thumb_down"),
]:
    add(
        MenuEntry(
            "staff", title, f"admin:invoicing_{model}_changelist", position, f"invoicing.view_{model}", "finance", icon
        )
    )
