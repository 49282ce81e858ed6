from django.utils.translation import gettext_lazy as _

from agents.disqualification.models import Disqualification
from agents.privacy.holdings import Holding, declare

declare(
    Holding(_("Disqualifications"), Disqualification, "agent", in_use=["reason", "lift_reason"], context=["first_day"])
)
