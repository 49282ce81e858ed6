from collections.abc import Iterator

from django.db.models import Sum

from clearing.notifications.models import Notification
from common.proofs import proof


@proof("Notifications")
def notifications_balance() -> Iterator[str]:
    for each in Notification.objects.annotate(net=Sum("quantities__net_mwh", default=0)).exclude(net=0).iterator():
        yield f"In notification {each}, purchases and sales differ by {each.net} MWh."
