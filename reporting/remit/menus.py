from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry(
        "staff",
        _("REMIT codes"),
        "admin:reporting_remitidentity_changelist",
        60,
        "reporting.view_remitidentity",
        "system",
        "fingerprint",
    )
)
