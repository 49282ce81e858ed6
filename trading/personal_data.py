from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from agents.privacy.holdings import Holding, declare
from trading.models import Claim, ListeningRequest, Recording


def _erase_claims(claims: QuerySet[Claim]) -> None:
    # A closed claim must have an answer.
    claims.exclude(answer="").update(answer="–")
    claims.update(text="")


declare(
    Holding(_("Consultations and claims"), Claim, "agent", context=["filed_at", "text", "answer"], erase=_erase_claims),
    # Rule 5.3 has its own term and holds, so a recording is only exported from here.
    Holding(_("Recordings"), Recording, "agent", context=["recorded_at", "speakers", "keep_until"]),
    Holding(_("Requests to listen"), ListeningRequest, "agent", in_use=["reason"], context=["requested_at"]),
)
