from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("public", _("Public API"), "public:api_guide", position=45, section="data"))
