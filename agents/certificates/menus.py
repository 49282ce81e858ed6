from django.utils.translation import gettext_lazy as _

from agents.certificates.expiry import due_for_renewal
from common.menus import add, staff_list

add(staff_list(_("Certificates"), "agents.clientcertificate", "access", 50, waiting=lambda: due_for_renewal().count()))
