from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("public", _("Yearly files"), "public:yearly", position=25, section="data"))
