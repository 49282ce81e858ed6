from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Sum
from django.utils.translation import gettext as _

from clearing.guarantees.models import Guarantee
from common.proofs import proof


@proof("Guarantees")
def balances_follow_from_movements() -> Iterator[str]:
    rows = Guarantee.objects.values("pk", "reference", "agent__eic", "balance").annotate(moved=Sum("movements__amount"))
    for row in rows.iterator():
        if row["balance"] != (moved := row["moved"] or Decimal(0)):
            fault = _("Guarantee %(reference)s of %(agent__eic)s is %(balance)s €, but its movements give %(moved)s €.")
            yield fault % {**row, "moved": moved}
