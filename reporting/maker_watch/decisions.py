"""Supervision's decision on whether an agent must enter into an agreement."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import alerts, audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from reporting.maker_watch.models import LikelyMaker

ASKED = gettext_noop(
    "In %(month)s you quoted %(product)s like a market maker. Please contact us to enter into an agreement. %(reason)s"
)


@back_office_transaction()
def decide(user: User, maker: LikelyMaker, *, ask: bool, reason: str) -> None:
    maker.refresh_from_db()
    if maker.status != LikelyMaker.Status.WAITING:
        raise Refused("already_decided", _("This has already been decided."), status=409)
    maker.status = LikelyMaker.Status.ASKED if ask else LikelyMaker.Status.EXCUSED
    maker.reason, maker.decided_by, maker.decided_at = reason, user, clock.now()
    maker.save()
    audit.record(user, f"likely_maker.{maker.status}", maker, reason=reason)
    alerts.settle(maker.alert_key)
    if ask:
        facts = {"month": f"{maker.month:%Y-%m}", "product": lambda: maker.product_name, "reason": reason}
        notify(maker.agent_id, Topic.MARKET, ASKED, user, **facts)
