from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list
from trading.admin.desk_queues import QUEUES

# OTC registrations wait for their parties, not for staff.
WAITING = {queue.model: queue.count_waiting for queue in QUEUES if queue.model != "otcregistration"}

add(
    MenuEntry("portal", _("Trading"), "portal:trading", 10, "read"),
    MenuEntry("portal", _("Kill switch"), "portal:kill_switch", 80, "risk"),
    MenuEntry("portal", _("Market trades"), "portal:market_trades", 21, "read", section="market"),
    MenuEntry("portal", _("Activity"), "portal:activity", 22, "read", section="market"),
    MenuEntry("portal", _("Recordings"), "portal:recordings", 75, "read", section="market"),
    MenuEntry("portal", _("Limits"), "portal:limits", 35, "read", section="market"),
    MenuEntry("portal", _("Trades"), "portal:trades", 20, "read"),
    MenuEntry("portal", _("Claims"), "portal:claims", 28, "read", section="market"),
    MenuEntry("portal", _("OTC"), "portal:otc", 25, "read"),
    MenuEntry("portal", _("OTC"), "portal:otc", 25, "register_otc"),
    staff_list(_("Operations desk"), "trading.book", "desk", 10),
    staff_list(_("Sessions"), "trading.session", "desk", 20),
    staff_list(_("Orders"), "trading.order", "trades", 20),
    staff_list(_("Trades"), "trading.trade", "trades", 10),
    staff_list(_("OTC registrations"), "trading.otcregistration", "trades", 30),
    staff_list(_("Claims"), "trading.claim", "claims", 10, waiting=WAITING["claim"]),
    staff_list(_("Journal"), "trading.journalentry", "trades", 50),
    staff_list(_("Recordings"), "trading.recording", "voice", 30),
    staff_list(_("Requests to listen"), "trading.listeningrequest", "voice", 40, waiting=WAITING["listeningrequest"]),
    staff_list(_("Kill switches"), "trading.killswitchpull", "standing", 50),
    staff_list(_("CCP limits"), "trading.ccplimit", "limits", 20),
    staff_list(_("Requests to widen"), "trading.wideningrequest", "limits", 10, waiting=WAITING["wideningrequest"]),
    staff_list(_("Agents' limits"), "trading.noticelimit", "limits", 30),
    staff_list(_("Daily prices"), "trading.dailyprice", "prices", 10),
    staff_list(_("Imported results"), "trading.publishedresult", "prices", 20),
    staff_list(_("Index prices"), "trading.indexprice", "prices", 30),
)
