from django.utils.translation import gettext_lazy as _

from agents.authorisations.deadlines import count_missing
from common.menus import MenuEntry, add

for title, model, position, icon, waiting in [
    (_("Authorisations"), "authorisation", 32, "verified", None),
    (_("Status at the CCP"), "ccpstatus", 33, "account_balance", None),
    (_("Daily lists"), "receivedfile", 34, "move_to_inbox", count_missing),
]:
    route, needs = f"admin:agents_{model}_changelist", f"agents.view_{model}"
    add(MenuEntry("staff", title, route, position, needs, "agents", icon, waiting=waiting))
add(MenuEntry("staff", _("Senders of lists"), "admin:agents_filesender_changelist", 78, "agents.view_filesender", "system", "key"))
