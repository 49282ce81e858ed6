from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry("public", _("Daily prices"), "public:prices", position=10),
    MenuEntry("public", _("Become an agent"), "public:apply", position=75, section="market"),
)
