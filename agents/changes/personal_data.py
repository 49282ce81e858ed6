from django.utils.translation import gettext_lazy as _

from agents.changes.models import Contact, DataChange
from agents.privacy.holdings import Holding, declare, delete_rows

declare(
    Holding(
        _("Contacts"), Contact, "agent", blocked=["name", "email", "phone"], context=["purpose"], erase=delete_rows
    ),
    Holding(
        _("Changes of data"),
        DataChange,
        "agent",
        blocked=["old", "new", "note", "reason"],
        context=["entered_at", "status"],
    ),
)
