from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from reporting.surveillance import queue

add(
    staff_list(
        _("Surveillance alerts"),
        "reporting.surveillancealert",
        "surveillance",
        10,
        waiting=lambda: queue.waiting().count(),
    ),
    staff_list(_("Linked agents"), "reporting.agentlink", "surveillance", 40),
    staff_list(_("Thresholds"), "reporting.thresholds", "surveillance", 50),
    staff_list(_("Supervision's trail"), "reporting.supervisionentry", "surveillance", 60),
)
