from django.db import models
from django.utils.translation import gettext_lazy as _

from common.language.wording import thaw


class Alert(models.Model):
    """Something that a staff role must look at. It is worded when it is read, in the reader's language."""

    role = models.CharField(_("for"), max_length=20)
    key = models.CharField(max_length=200, unique=True)
    template = models.TextField()
    facts = models.JSONField(default=dict)
    link = models.CharField(max_length=300, blank=True)
    raised_at = models.DateTimeField(_("raised"))
    settled_at = models.DateTimeField(_("settled"), null=True, db_index=True)

    class Meta:
        verbose_name = _("alert")
        verbose_name_plural = _("alerts")
        default_permissions = ["view"]
        permissions = [("settle_alert", "Can mark an alert as dealt with")]

    def __str__(self) -> str:
        return self.key

    @property
    def text(self) -> str:
        return thaw(self.template, self.facts)
