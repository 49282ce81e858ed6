from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.models.base import AppendOnlyModel


class AuditEntry(AppendOnlyModel):
    """Who did what. It names people by id alone, so that erasing a person leaves the chain whole."""

    at = models.DateTimeField(_("market time"), db_index=True)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("user")
    )
    action = models.CharField(_("action"), max_length=80, db_index=True)
    subject_type = models.CharField(_("kind of record"), max_length=80, blank=True)
    subject_id = models.CharField(_("record id"), max_length=40, blank=True)
    subject_name = models.CharField(_("record"), max_length=200, blank=True)
    details = models.TextField(_("details"))
    hash = models.CharField(_("hash"), max_length=64)

    class Meta:
        verbose_name = _("audit entry")
        verbose_name_plural = _("audit trail")
        default_permissions = ["view"]
        indexes = [models.Index(fields=["subject_type", "subject_id"], name="audit_by_subject")]

    def __str__(self) -> str:
        return f"{self.action} {self.subject_name}".strip()
