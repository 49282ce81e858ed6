from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models.intermediaries import Intermediary
from common.models import Document


class SupportingDocument(models.Model):
    """What the operator asked of a company before letting it act for agents (rule 2.2.4 b)."""

    intermediary = models.ForeignKey(Intermediary, models.PROTECT, related_name="documents")
    title = models.CharField(_("what it is"), max_length=100)
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = _("document")
        verbose_name_plural = _("documents")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return self.title
