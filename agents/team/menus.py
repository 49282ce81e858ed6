from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Users"), "portal:users", 950, "administer", section="company"))
