from django.utils.translation import gettext_lazy as _

from clearing.ccp.deadlines import count_troubled
from clearing.ccp.models import CcpReconciliation
from common.menus import add, staff_list
from products.switching.running import is_running
from products.venues import ccp_segments


def in_use() -> bool:
    return any(map(is_running, ccp_segments()))


def count_differing() -> int:
    return CcpReconciliation.objects.filter(status=CcpReconciliation.Status.DIFFERS).count()


add(
    staff_list(_("CCP links"), "clearing.ccplink", "connections", 20, when=in_use),
    staff_list(_("Messages to the CCP"), "clearing.ccpmessage", "ccp", 10, waiting=count_troubled, when=in_use),
    staff_list(_("CCP reconciliations"), "clearing.ccpreconciliation", "ccp", 20, waiting=count_differing, when=in_use),
    staff_list(_("CCP interventions"), "clearing.ccpintervention", "ccp", 30, when=in_use),
)
