from django.utils.translation import gettext_lazy as _

from agents.certificates.expiry import due_for_renewal
from common.menus import MenuEntry, add

add(
    MenuEntry(
        "staff",
        _("Certificates"),
        "admin:agents_clientcertificate_changelist",
        32,
        "agents.view_clientcertificate",
        "access",
        "verified_user",
        waiting=lambda: due_for_renewal().count(),
    )
)
