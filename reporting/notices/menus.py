from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry("public", _("Market notices"), "public:notices", position=22),
    MenuEntry(
        "staff",
        _("Market notices"),
        "admin:reporting_notice_changelist",
        10,
        "reporting.view_notice",
        "public",
        "campaign",
    ),
)
