"""Agreed items as lines of a monthly invoice."""

from datetime import date
from decimal import Decimal

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.formats import date_format

from agents.models import SegmentAdmission
from common.months import last_day
from invoicing.agreed.models import AgreedItem
from invoicing.drafts import DraftLine
from invoicing.models import InvoiceLine
from invoicing.tax import Treatment

KINDS = frozenset(AgreedItem.Kind.values)


def due_in(month: date) -> QuerySet[AgreedItem]:
    """A monthly item lapses once the agent is in no segment. A one-off item is owed whatever its standing."""
    places = SegmentAdmission.objects.filter(agent=OuterRef("agent"), admitted_on__lte=last_day(month))
    in_the_market = Exists(places.exclude(withdrawn_on__lte=month))
    return AgreedItem.objects.filter(AgreedItem.covering(month), Q(last_month=F("first_month")) | in_the_market)


def line_for(item: AgreedItem, month: date, treatment: Treatment) -> DraftLine:
    return DraftLine(
        kind=item.kind,
        description=f"{item} ({date_format(month, 'YEAR_MONTH_FORMAT')})",
        quantity=Decimal(1),
        unit=InvoiceLine.Unit.EACH,
        unit_price=item.amount,
        regime=treatment.regime,
        vat_rate=treatment.vat_rate,
        source=item.source,
    )
