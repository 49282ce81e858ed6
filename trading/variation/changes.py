"""Sets a variation limit, for a later day (clause 18.2) or at once (18.3), and tells the market."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import BadInput
from common.locking import back_office_transaction
from common.models import User
from products.venues import all_segments
from trading.ccp_limit_changes import changing_limits
from trading.models import Book
from trading.variation.bands import limited_segments
from trading.variation.models import VariationLimit

SET = gettext_noop(
    "From %(day)s, prices in %(products)s must lie within %(limit)s of the previous settlement price. "
    "Orders outside that range are withdrawn. Reason: %(reason)s"
)
LIFTED = gettext_noop("From %(day)s, no price variation limit applies to %(products)s. Reason: %(reason)s")


@back_office_transaction()
def set_variation_limit(
    user: User | None, segment: str, product: str, value: Decimal | None, unit: str, effective_from: date, reason: str
) -> VariationLimit:
    names = {each.key: each.name for each in limited_segments().get(segment, [])}
    if not names or product not in ("", *names):
        raise BadInput(_("Price variation limits do not apply to “%s”.") % (product or segment))
    if unit not in VariationLimit.Unit.values or (value is not None and value <= 0):
        raise BadInput(_("The variation must be a percentage or an amount above zero."))
    if effective_from < clock.today():
        raise BadInput(_("A limit cannot take effect in the past."))
    if not (reason := reason.strip()):
        raise BadInput(_("Give the notice or the reason: the market is told of it."))
    books = Book.objects.filter(contract__segment=segment, next_step_at__isnull=False)
    with changing_limits(books.values_list("pk", flat=True) if effective_from == clock.today() else [], user):
        limit = VariationLimit.objects.create(
            segment=segment, product=product, value=value, unit=unit, effective_from=effective_from, reason=reason
        )
    facts = {"products": names.get(product, all_segments()[segment]), "day": effective_from, "reason": reason}
    audit.record(user, "trading.variation_limit_set", limit, limit=lambda: limit.worded, **facts)
    tell(None, Topic.MARKET, LIFTED if value is None else SET, sent_by=user, limit=lambda: limit.worded, **facts)
    return limit
