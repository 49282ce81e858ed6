from django.utils.translation import gettext_lazy as _

from agents.privacy.holdings import Holding, declare
from trading.voice.models import ClientOrder

# Clients' instructions are a record of the venue (sections 5.1.2.1 and 6), so they are only exported from here.
declare(Holding(_("Orders by voice"), ClientOrder, "agent", context=["taken_at", "conversation", "instructions"]))
