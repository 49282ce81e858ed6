from django.utils.translation import gettext_lazy as _

from clearing.end_of_day.states import count_overdue
from common.menus import MenuEntry, add

for title, model, position, icon, waiting in [
    (_("End of day"), "clearingday", 5, "event_available", count_overdue),
    (_("Cleared positions"), "position", 20, "stacked_bar_chart", None),
    (_("Margins"), "margin", 21, "swap_vert", None),
    (_("Cascades"), "cascadeleg", 22, "account_tree", None),
    (_("Deliveries"), "delivery", 23, "local_shipping", None),
]:
    route, needs = f"admin:clearing_{model}_changelist", f"clearing.view_{model}"
    add(MenuEntry("staff", title, route, position, needs, "clearing", icon, waiting=waiting))
