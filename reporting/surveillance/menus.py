from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from reporting.surveillance import queue

for position, title, model, icon, waiting in (
    (10, _("Surveillance alerts"), "surveillancealert", "radar", lambda: queue.waiting().count()),
    (60, _("Linked agents"), "agentlink", "link", None),
    (70, _("Thresholds"), "thresholds", "tune", None),
    (80, _("Supervision's trail"), "supervisionentry", "history", None),
):
    route, permission = f"admin:reporting_{model}_changelist", f"reporting.view_{model}"
    add(MenuEntry("staff", title, route, position, permission, "surveillance", icon, waiting=waiting))
