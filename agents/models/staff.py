from django.utils.translation import gettext_lazy as _

from common.models import User


class StaffMember(User):
    """Whoever may change staff can give themselves any right, so no role has that permission: superusers alone."""

    class Meta:
        proxy = True
        verbose_name = _("member of staff")
        verbose_name_plural = _("staff")
        default_permissions = ["view", "change"]
