from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("public", _("Forward curve"), "public:curve", position=12))
