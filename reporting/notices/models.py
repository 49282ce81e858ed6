from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from agents.models import Message


class Notice(models.Model):
    """What the market tells the public. Its words never change; a withdrawal hides them."""

    title = models.CharField(_("title"), max_length=200)
    text = models.TextField(_("text"))
    published_at = models.DateTimeField(_("published at"), db_index=True)
    withdrawn_at = models.DateTimeField(_("withdrawn at"), null=True)
    # How agents were told the same.
    message = models.ForeignKey(Message, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = _("market notice")
        verbose_name_plural = _("market notices")
        ordering = ["-published_at", "-pk"]
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("public:notice", args=[self.pk])

    @property
    def public_title(self) -> str:
        return gettext("Withdrawn notice") if self.withdrawn_at else self.title

    @property
    def public_text(self) -> str:
        return gettext("The operator has withdrawn this notice.") if self.withdrawn_at else self.text
