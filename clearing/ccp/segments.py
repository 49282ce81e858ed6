"""Which segments have a CCP to talk to."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from clearing.ccp.models import CcpLink
from common.errors import Refused
from products.switching.running import is_running
from products.venues import ccp_segments


def with_a_ccp() -> list[str]:
    return [segment for segment in ccp_segments() if is_running(segment)]


def require_ccp(segment: str) -> None:
    if segment not in with_a_ccp():
        raise Refused("no_ccp", _("No CCP settles the segment “%s”.") % segment)


def running_links() -> QuerySet[CcpLink]:
    return CcpLink.objects.filter(running=True, segment__in=with_a_ccp()).order_by("pk")
