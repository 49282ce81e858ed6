from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list, staff_page
from trading.voice.checks import is_offered
from trading.voice.models import ClientOrder, Decision

add(
    MenuEntry("portal", _("Voice desk"), "portal:voice", 240, "read", "market", when=is_offered),
    staff_page(
        _("Voice desk"),
        "admin:trading_voice_desk",
        "trading.view_clientorder",
        "voice",
        10,
        waiting=lambda: ClientOrder.objects.filter(status=ClientOrder.Status.WORKING).count(),
        when=is_offered,
    ),
    staff_list(
        _("Uses of discretion"), "trading.decision", "voice", 20, when=lambda: is_offered() or Decision.objects.exists()
    ),
)
