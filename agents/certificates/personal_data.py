"""A certificate's record names its holder by id alone, so it is exported and has nothing to erase."""

from django.utils.translation import gettext_lazy as _

from agents.certificates.models import ClientCertificate
from agents.privacy.holdings import Holding, declare

_SHOWN = ["user__username", "serial", "issued_at", "expires_at", "last_used_at", "revoked_at"]

declare(Holding(_("Certificates"), ClientCertificate, "user__memberships__agent", "user", context=_SHOWN))
