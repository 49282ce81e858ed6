from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Home"), "portal:home", 1))
