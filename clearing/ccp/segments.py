"""Which segments have a CCP to talk to."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from clearing.ccp.models import CcpLink
from clearing.notifications.own_clearing import own_segments
from common.errors import Refused
from products.switching.running import is_running
from products.venues import ccp_segments


def with_a_ccp() -> list[str]:
    own = own_segments()
    return [segment for segment in ccp_segments() if is_running(segment) and segment not in own]


def require_ccp(segment: str) -> None:
    if segment not in with_a_ccp():
        raise Refused("no_ccp", _("No CCP settles the segment “%s”.") % segment)


def running_links() -> QuerySet[CcpLink]:
    """Also of a segment that is switched off, whose last trades and prices may still be on their way."""
    return CcpLink.objects.filter(running=True).exclude(segment__in=own_segments()).order_by("pk")
