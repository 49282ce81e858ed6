from django.utils.translation import gettext_lazy as _

from agents.applications.models import Application
from common.menus import MenuEntry, add

add(
    MenuEntry("portal", _("Segments"), "portal:segments", 960, "administer", section="company"),
    MenuEntry(
        "staff",
        _("Applications"),
        "admin:agents_application_changelist",
        8,
        "agents.view_application",
        "agents",
        "checklist",
        waiting=lambda: Application.objects.filter(status=Application.Status.OPEN, awaits_applicant=False).count(),
    ),
)
