from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add
from trading.admin.desk_queues import QUEUES

# OTC registrations wait for their parties, not for staff.
WAITING = {queue.model: queue.count_waiting for queue in QUEUES if queue.model != "otcregistration"}

add(
    MenuEntry("portal", _("Trading"), "portal:trading", 10, "read"),
    MenuEntry("portal", _("Kill switch"), "portal:kill_switch", 80, "risk"),
    MenuEntry("portal", _("Activity"), "portal:activity", 22, "read", section="market"),
    MenuEntry("portal", _("Recordings"), "portal:recordings", 75, "read", section="market"),
    MenuEntry("portal", _("Limits"), "portal:limits", 35, "read", section="market"),
    MenuEntry("portal", _("Trades"), "portal:trades", 20, "read"),
    MenuEntry("portal", _("Claims"), "portal:claims", 28, "read", section="market"),
    MenuEntry("portal", _("OTC"), "portal:otc", 25, "read"),
    MenuEntry("portal", _("OTC"), "portal:otc", 25, "register_otc"),
    MenuEntry(
        "staff", _("Operations desk"), "admin:trading_book_changelist", 10, "trading.view_book", "market", "monitoring"
    ),
)
for position, title, model, section, icon in [
    (20, _("Sessions"), "session", "market", "schedule"),
    (30, _("Orders"), "order", "market", "list_alt"),
    (40, _("Trades"), "trade", "market", "handshake"),
    (45, _("OTC registrations"), "otcregistration", "market", "contract_edit"),
    (45, _("Claims"), "claim", "market", "gavel"),
    (50, _("Journal"), "journalentry", "market", "menu_book"),
    (90, _("Recordings"), "recording", "market", "call"),
    (91, _("Requests to listen"), "listeningrequest", "market", "hearing"),
    (60, _("Kill switches"), "killswitchpull", "standing", "emergency_home"),
    (60, _("CCP limits"), "ccplimit", "market", "height"),
    (61, _("Requests to widen"), "wideningrequest", "market", "open_in_full"),
    (62, _("Agents' limits"), "noticelimit", "market", "warning"),
    (10, _("Daily prices"), "dailyprice", "prices", "show_chart"),
    (20, _("Imported results"), "publishedresult", "prices", "upload_file"),
    (30, _("Index prices"), "indexprice", "prices", "timeline"),
]:
    page, permission = f"admin:trading_{model}_changelist", f"trading.view_{model}"
    add(MenuEntry("staff", title, page, position, permission, section, icon, waiting=WAITING.get(model)))
