from django.utils.translation import gettext_lazy as _

from clearing.end_of_day.states import count_overdue
from common.menus import add, staff_list

add(
    staff_list(_("End of day"), "clearing.clearingday", "end_of_day", 10, waiting=count_overdue),
    staff_list(_("Cleared positions"), "clearing.position", "positions", 10),
    staff_list(_("Margins"), "clearing.margin", "end_of_day", 30),
    staff_list(_("Cascades"), "clearing.cascadeleg", "end_of_day", 40),
    staff_list(_("Deliveries"), "clearing.delivery", "end_of_day", 50),
)
