from django.utils.translation import gettext_lazy as _

from agents.authorisations.deadlines import count_missing
from common.menus import MenuEntry, add

for title, model, position, section, icon, waiting in [
    (_("Authorisations"), "authorisation", 32, "standing", "verified", None),
    (_("Status at the CCP"), "ccpstatus", 33, "standing", "account_balance", None),
    (_("Daily lists"), "receivedfile", 34, "standing", "move_to_inbox", count_missing),
    (_("Senders of lists"), "filesender", 78, "system", "key", None),
]:
    route, needs = f"admin:agents_{model}_changelist", f"agents.view_{model}"
    add(MenuEntry("staff", title, route, position, needs, section, icon, waiting=waiting))
