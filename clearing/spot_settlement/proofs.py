from collections.abc import Iterator

from django.db.models import Sum
from django.utils.translation import gettext as _

from clearing.spot_settlement.models import CashStatement, SettlementPeriod
from common.proofs import proof


@proof("Collections and payments")
def statements_add_up() -> Iterator[str]:
    for period in SettlementPeriod.objects.annotate(total=Sum("statements__net")).iterator():
        if period.total:
            fault = _("The statements for %(period)s add up to %(total)s €, not to zero.")
            yield fault % {"period": period, "total": period.total}
    for statement in CashStatement.objects.annotate(total=Sum("lines__amount")).iterator():
        if not statement.total == statement.net == statement.collections - statement.payments:
            yield _("Statement %s differs from its lines.") % statement
