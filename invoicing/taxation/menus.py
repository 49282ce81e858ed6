from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry(
        "staff",
        _("Tax overrides"),
        "admin:invoicing_taxoverride_changelist",
        42,
        "invoicing.view_taxoverride",
        "finance",
        "gavel",
    ),
    MenuEntry(
        "staff",
        _("VAT rates"),
        "admin:invoicing_vatrate_changelist",
        43,
        "invoicing.view_vatrate",
        "finance",
        "percent",
    ),
)
