from django.utils.translation import gettext_lazy as _

from agents.authorisations.deadlines import count_missing
from common.menus import add, staff_list

add(
    staff_list(_("Authorisations"), "agents.authorisation", "standing", 20),
    staff_list(_("Status at the CCP"), "agents.ccpstatus", "standing", 30),
    staff_list(_("Daily lists"), "agents.receivedfile", "standing", 10, waiting=count_missing),
    staff_list(_("Senders of lists"), "agents.filesender", "connections", 10),
)
