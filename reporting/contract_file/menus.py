from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("public", _("Contracts"), "public:contract_list", position=20))
