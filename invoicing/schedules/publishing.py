"""Turning a draft into fees."""

from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from common.months import a_month_after
from invoicing.fees import enter_fee
from invoicing.schedules import notices
from invoicing.schedules.models import FeeReview


@back_office_transaction()
def publish(user: User | None, review: FeeReview) -> None:
    """All its rows or none. The month of notice runs from today."""
    review.refresh_from_db()
    today, rows = clock.today(), review.rows.values("kind", "segment", "family", "amount")
    if review.published_on:
        raise Refused("already_published", _("This review was published on %s.") % review.published_on)
    if not rows:
        raise Refused("no_fees", _("This review has no fees."))
    if review.valid_from < (earliest := a_month_after(today)):
        detail = _("Agents need a month’s notice (rule 6.2.1), so fees published today start on %s at the earliest.")
        raise Refused("notice_too_short", detail % earliest)
    notices.announce([enter_fee(user, **row, valid_from=review.valid_from, notified_on=today) for row in rows])
    review.published_on = today
    review.save(update_fields=["published_on"])
    audit.record(user, "feereview.published", review, valid_from=review.valid_from, fees=len(rows))
