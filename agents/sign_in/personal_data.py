from axes.models import AccessAttempt
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_static.models import StaticDevice
from django_otp.plugins.otp_totp.models import TOTPDevice

from agents.privacy.holdings import Holding, declare, delete_rows

_AGENT = "user__memberships__agent"

declare(
    Holding(_("Authenticators"), TOTPDevice, _AGENT, "user", context=["user__username", "name"], erase=delete_rows),
    Holding(_("Recovery codes"), StaticDevice, _AGENT, "user", context=["user__username"], erase=delete_rows),
    Holding(
        _("Failed sign-ins"),
        AccessAttempt,
        lambda agent: Q(username__in=agent.memberships.values("user__username")),
        context=["username", "ip_address", "attempt_time"],
        internal=True,
        erase=delete_rows,
    ),
)
