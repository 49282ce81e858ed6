from datetime import date

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from common import clock
from common.models import AppendOnlyModel, Document


class MarketDocument(AppendOnlyModel):
    """Rules, an instruction or a guide (rules 7.4 and 8). Its text is in its versions."""

    class Kind(models.TextChoices):
        RULES = "rules", _("Rules")
        INSTRUCTION = "instruction", _("Instructions")
        GUIDE = "guide", _("Guides")

    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    title = models.CharField(_("title"), max_length=150, unique=True)

    class Meta:
        verbose_name = _("rule or guide")
        verbose_name_plural = _("rules and guides")
        ordering = ["title"]
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("public:document", args=[self.pk])

    def history(self) -> list[tuple["DocumentVersion", "DocumentVersion.State"]]:
        """Newest first. From its first day a version replaces all earlier ones, even those that had yet to apply."""
        states, today, replaced_on, found = DocumentVersion.State, clock.today(), date.max, []
        for version in self.versions.all():
            if replaced_on <= version.applies_from:
                state = states.OVERTAKEN
            elif replaced_on <= today:
                state = states.PAST
            else:
                state = states.IN_FORCE if version.applies_from <= today else states.COMING
            found.append((version, state))
            replaced_on = min(replaced_on, version.applies_from)
        return found

    def current(self) -> list[tuple["DocumentVersion", "DocumentVersion.State"]]:
        """What is in force, then what is to come."""
        live = (DocumentVersion.State.IN_FORCE, DocumentVersion.State.COMING)
        return [(version, state) for version, state in reversed(self.history()) if state in live]


class DocumentVersion(AppendOnlyModel):
    class State(models.TextChoices):
        COMING = "coming", _("To come")
        IN_FORCE = "in_force", _("In force")
        PAST = "past", _("Replaced")
        OVERTAKEN = "overtaken", _("Replaced before it applied")

    document = models.ForeignKey(MarketDocument, models.PROTECT, related_name="versions", db_index=False)
    number = models.PositiveIntegerField(_("version"))
    # None for a repeal.
    file = models.OneToOneField(Document, models.PROTECT, null=True, related_name="+", verbose_name=_("file"))
    summary = models.TextField(_("what changes"))
    published_at = models.DateTimeField(_("published at"))
    applies_from = models.DateField(_("applies from"))
    short_notice_reason = models.TextField(_("reason for the short notice"), blank=True)

    class Meta:
        verbose_name = _("version")
        verbose_name_plural = _("versions")
        ordering = ["-number"]
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["document", "number"], name="document_version_is_unique")]

    def __str__(self) -> str:
        return f"{self.document} ({self.number})"
