from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from reporting.extractions.models import Extraction

add(
    MenuEntry(
        "staff",
        _("Extractions"),
        "admin:reporting_extraction_changelist",
        97,
        "reporting.view_extraction",
        "market",
        "folder_zip",
        waiting=lambda: Extraction.objects.filter(state=Extraction.State.FAILED).count(),
    )
)
