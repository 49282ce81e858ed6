"""A subscription names its user by id alone, and is deleted when the user's access ends."""

from django.utils.translation import gettext_lazy as _

from agents.privacy.holdings import Holding, declare
from reporting.subscriptions.models import ReportSubscription

_SHOWN = ["user__username", "venue", "since"]

declare(Holding(_("Subscriptions to the daily report"), ReportSubscription, "agent", "user", context=_SHOWN))
