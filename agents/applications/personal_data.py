from django.utils.translation import gettext_lazy as _

from agents.applications.models import Application, Attachment, Confirmation, Remark
from agents.privacy.holdings import Holding, declare

_AGENT = "application__agent"

declare(
    # The address stays, so that a refused applicant's link still shows it the reason.
    Holding(
        _("Applications"),
        Application,
        "agent",
        blocked=["contact_name"],
        in_use=["contact_email", "refusal_reason"],
        context=["opened_at", "status"],
    ),
    Holding(_("Remarks on applications"), Remark, _AGENT, blocked=["text"], context=["written_at", "from_staff"]),
    Holding(_("Checklists"), Confirmation, _AGENT, blocked=["evidence"], context=["item"], internal=True),
    Holding(_("Documents of applications"), Attachment, _AGENT, context=["kind"], document="document"),
)
