from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Market making"), "portal:market_making", 850, "read", section="market"))

for title, model, position, icon in [
    (_("Market makers"), "makeragreement", 80, "handshake"),
    (_("Makers' reports"), "makerreport", 81, "fact_check"),
]:
    add(
        MenuEntry(
            "staff", title, f"admin:trading_{model}_changelist", position, f"trading.view_{model}", "market", icon
        )
    )
