from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from trading.voice.checks import is_offered
from trading.voice.models import ClientOrder, Decision

add(
    MenuEntry("portal", _("Voice desk"), "portal:voice", 240, "read", "market", when=is_offered),
    MenuEntry(
        "staff",
        _("Voice desk"),
        "admin:trading_voice_desk",
        12,
        "trading.view_clientorder",
        "market",
        "call",
        waiting=lambda: ClientOrder.objects.filter(status=ClientOrder.Status.WORKING).count(),
        when=is_offered,
    ),
    MenuEntry(
        "staff",
        _("Uses of discretion"),
        "admin:trading_decision_changelist",
        13,
        "trading.view_decision",
        "market",
        "fact_check",
        # The record outlives the segment.
        when=lambda: is_offered() or Decision.objects.exists(),
    ),
)
