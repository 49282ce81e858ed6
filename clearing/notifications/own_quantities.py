from django.db.models import Exists, OuterRef, QuerySet

from agents.access import Actor, owned_by
from clearing.notifications.models import Notification, NotifiedQuantity


def own_quantities(actor: Actor) -> QuerySet[NotifiedQuantity]:
    """The agent's line in the latest version of each notification."""
    same = {field: OuterRef(f"notification__{field}") for field in ("gas_day", "place", "ccp_segment")}
    later = Notification.objects.filter(**same, version__gt=OuterRef("notification__version"))
    latest = NotifiedQuantity.objects.filter(~Exists(later))
    return owned_by(actor, latest.select_related("notification__message").defer("notification__message__body"))
