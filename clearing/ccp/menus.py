from django.utils.translation import gettext_lazy as _

from clearing.ccp.deadlines import count_troubled
from clearing.ccp.models import CcpReconciliation
from common.menus import MenuEntry, add
from products.switching.running import is_running
from products.venues import ccp_segments


def in_use() -> bool:
    return any(map(is_running, ccp_segments()))


def count_differing() -> int:
    return CcpReconciliation.objects.filter(status=CcpReconciliation.Status.DIFFERS).count()


for title, model, position, icon, waiting in [
    (_("CCP links"), "ccplink", 70, "link", None),
    (_("Messages to the CCP"), "ccpmessage", 71, "send", count_troubled),
    (_("CCP reconciliations"), "ccpreconciliation", 72, "difference", count_differing),
    (_("CCP interventions"), "ccpintervention", 73, "gavel", None),
]:
    route, needs = f"admin:clearing_{model}_changelist", f"clearing.view_{model}"
    add(MenuEntry("staff", title, route, position, needs, "clearing", icon, waiting=waiting, when=in_use))
