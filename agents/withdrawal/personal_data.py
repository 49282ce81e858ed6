from django.utils.translation import gettext_lazy as _

from agents.privacy.holdings import Holding, declare
from agents.withdrawal.models import Withdrawal

declare(
    Holding(_("Withdrawals"), Withdrawal, "agent", blocked=["note", "reason"], context=["entered_at"], internal=True)
)
