from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_page

add(
    staff_page(
        _("Signing certificate"), "admin:invoicing_certificate", "invoicing.view_signingcertificate", "invoicing", 40
    ),
)
