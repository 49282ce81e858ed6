"""Issuing a rectification."""

from django.utils.translation import gettext as _

from common.errors import Refused
from common.models import User
from invoicing import issuing
from invoicing.models import Invoice
from invoicing.rectification.drafting import Rectification


def rectify(user: User | None, rectification: Rectification) -> Invoice:
    """Differences hold only against the chain from which they were worked out, so of two that race, one is refused."""
    issued = issuing.issue(user, rectification.draft, rectification.chain.is_current)
    if issued is None:
        raise Refused("rectified_meanwhile", _("The invoice has been rectified meanwhile. Look at it again."))
    return issued
