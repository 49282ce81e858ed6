from django.utils.translation import gettext_lazy as _

from common import clock
from common.menus import MenuEntry, add, staff_list, staff_page
from products.switching.running import running_with
from reporting.transparency import pending


def runs() -> bool:
    return bool(running_with("transparency"))


def overdue() -> int:
    now = clock.now()
    return sum(step.deadline <= now for step in pending.owed(now))


add(
    MenuEntry("public", _("Quotes and trades"), "public:transparency", 15, section="data", when=runs),
    MenuEntry("portal", _("Published trades"), "public:transparency", 860, "read", section="market", when=runs),
    staff_page(
        _("Pending publications"),
        "admin:reporting_pending_publications",
        "reporting.view_tradepublication",
        "reports",
        20,
        waiting=overdue,
        when=runs,
    ),
    staff_list(_("Published trades"), "reporting.tradepublication", "reports", 30, when=runs),
)
