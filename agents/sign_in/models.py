from django.utils.translation import gettext_lazy as _

from common.models import User


class SignInAccount(User):
    """Any user, as the back office sees one who cannot get in."""

    class Meta:
        proxy = True
        verbose_name = _("sign-in")
        default_permissions = ["view", "change"]
