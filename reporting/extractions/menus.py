from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from reporting.extractions.models import Extraction

add(
    staff_list(
        _("Extractions"),
        "reporting.extraction",
        "reports",
        60,
        waiting=lambda: Extraction.objects.filter(state=Extraction.State.FAILED).count(),
    )
)
