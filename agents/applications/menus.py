from django.utils.translation import gettext_lazy as _

from agents.applications.models import Application
from common.menus import MenuEntry, add, staff_list

add(
    MenuEntry("portal", _("Segments"), "portal:segments", 960, "administer", section="company"),
    staff_list(
        _("Applications"),
        "agents.application",
        "applications",
        10,
        waiting=lambda: Application.objects.filter(status=Application.Status.OPEN, awaits_applicant=False).count(),
    ),
)
