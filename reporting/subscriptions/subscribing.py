"""Beginning and ending a subscription."""

from django.utils.translation import gettext as _

from agents.access import Actor, Right, actor_for
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from products.switching.running import running_venue
from reporting.subscriptions.models import ReportSubscription


@back_office_transaction()
def subscribe(actor: Actor, venue: str) -> None:
    user, code = User.objects.get(pk=actor.user_id or 0), running_venue(venue).code
    if not actor.may(Right.READ):
        raise Refused("permission_denied", _("Your roles for this agent do not allow this."), status=403)
    if not user.email:
        raise Refused("no_email", _("Your account has no email address, so the report cannot be sent to you."))
    subscription, is_new = ReportSubscription.objects.get_or_create(
        user=user, venue=code, defaults={"agent_id": actor.agent_id, "since": clock.now()}
    )
    if is_new:
        audit.record(user, "daily_report.subscribed", subscription.agent, venue=code)


@back_office_transaction()
def unsubscribe(actor: Actor, venue: str) -> None:
    for subscription in ReportSubscription.objects.filter(user=actor.user_id, venue=venue):
        audit.record(subscription.user, "daily_report.unsubscribed", subscription.agent, venue=venue)
        subscription.delete()


def end_lapsed() -> None:
    """Of the users who may no longer read for the agent. Getting access back does not revive a subscription."""
    for each in ReportSubscription.objects.select_related("user", "agent"):
        if not actor_for(each.user, each.agent).may(Right.READ):
            with back_office_transaction():
                if ReportSubscription.objects.filter(pk=each.pk).delete()[0]:
                    audit.record(None, "daily_report.lapsed", each.agent, venue=each.venue, subscriber=each.user_id)
