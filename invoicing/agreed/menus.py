from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

for title, model, position, icon in [
    (_("Agreed items"), "agreeditem", 33, "handshake"),
    (_("Rebates"), "rebate", 34, "percent"),
]:
    add(
        MenuEntry(
            "staff", title, f"admin:invoicing_{model}_changelist", position, f"invoicing.view_{model}", "finance", icon
        )
    )
