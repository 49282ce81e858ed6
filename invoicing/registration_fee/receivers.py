from datetime import date
from typing import Any

from django.dispatch import receiver

from agents.applications.fee import Quote
from agents.applications.signals import fee_asked
from agents.models import Agent
from invoicing.models import BankAccount
from invoicing.registration_fee.billing import draft_for


@receiver(fee_asked)
def quote_registration_fee(agent: Agent, segments: list[str], day: date, **kwargs: Any) -> Quote | None:
    if (draft := draft_for(agent, segments, day)) is None:
        return None
    account = BankAccount.objects.filter(valid_from__lte=day).order_by("-valid_from").first()
    return Quote(draft.total, str(account or ""))
