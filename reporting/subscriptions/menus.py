from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Daily report by mail"), "portal:report_subscription", 870, "read", section="market"))
