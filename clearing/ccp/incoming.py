"""Takes a document of the CCP's, by whichever door it came."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from clearing.ccp import acknowledgements, reconciliation
from clearing.ccp.documents import Document, TradeList
from clearing.ccp.models import CcpLink
from common import audit
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User


class Outcome(NamedTuple):
    changed: int
    differences: int | None = None


def take(user: User | None, document: Document) -> Outcome:
    link = CcpLink.objects.filter(segment=document.segment).first()
    if link is None:
        raise Refused("no_link", _("The segment “%s” has no link to a CCP.") % document.segment, status=404)
    if isinstance(document, TradeList):
        result, new = reconciliation.reconcile(user, link, document)
        return Outcome(int(new), result.differing)
    with back_office_transaction():
        changed = acknowledgements.take(user, link, document.items)
        if user and changed:
            audit.record(user, "ccp.acknowledgements_uploaded", link, changed=changed)
    return Outcome(changed)
