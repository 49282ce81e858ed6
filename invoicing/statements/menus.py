from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

_ROUTE = "admin:invoicing_statement_changelist"
add(MenuEntry("staff", _("Bank statements"), _ROUTE, 25, "invoicing.view_statement", "finance", "description"))
