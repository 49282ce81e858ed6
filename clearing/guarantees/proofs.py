from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Sum
from django.utils.translation import gettext as _

from clearing.guarantees.models import Guarantee
from common.proofs import proof


@proof("Guarantees")
def balances_follow_from_movements() -> Iterator[str]:
    for guarantee in Guarantee.objects.annotate(moved=Sum("movements__amount")).select_related("agent").iterator():
        if guarantee.balance != (moved := guarantee.moved or Decimal(0)):
            fault = _("Guarantee %(name)s of %(agent)s stands at %(balance)s €, but its movements give %(moved)s €.")
            yield fault % {"name": guarantee, "agent": guarantee.agent, "balance": guarantee.balance, "moved": moved}
