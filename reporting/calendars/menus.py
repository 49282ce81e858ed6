from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("public", _("Calendars"), "public:calendars", position=60, section="market"))
