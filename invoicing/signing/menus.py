from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

NEEDS = "invoicing.view_signingcertificate"

add(
    MenuEntry("staff", _("Signing certificate"), "admin:invoicing_certificate", 90, NEEDS, "finance", "license"),
)
