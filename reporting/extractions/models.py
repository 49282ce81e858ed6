from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.models import AppendOnlyModel


class Extraction(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Being made")
        READY = "ready", _("Ready")
        FAILED = "failed", _("Failed")

    supervisor = models.CharField(_("supervisor"), max_length=100)
    reference = models.CharField(_("reference of the request"), max_length=100)
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    asked_at = models.DateTimeField(_("asked at"))
    asked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("asked by")
    )

    state = models.CharField(_("state"), max_length=7, choices=State, default=State.WAITING)
    percent = models.PositiveSmallIntegerField(_("percent"), default=0)
    # The number of the attempt that may write this row, and when it last gave a sign of life, in real time.
    attempt = models.PositiveSmallIntegerField(_("attempt"), default=0)
    alive_at = models.DateTimeField(_("last progress"), null=True)
    error = models.TextField(_("error"), blank=True)

    made_at = models.DateTimeField(_("made at"), null=True)
    # A name in the default storage. Not a FileField, which would offer an address that bypasses the log.
    stored_as = models.CharField(_("stored as"), max_length=100, blank=True)
    size = models.PositiveBigIntegerField(_("size"), default=0)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)
    rows = models.JSONField(_("rows"), default=dict)

    class Meta:
        verbose_name = _("extraction for a supervisor")
        verbose_name_plural = _("extractions for supervisors")
        default_permissions = ["view"]
        permissions = [("make_extraction", "Can make and download extractions for supervisors")]

    def __str__(self) -> str:
        return f"{self.supervisor} {self.reference}"

    @property
    def unfinished(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)


class ExtractionDownload(AppendOnlyModel):
    extraction = models.ForeignKey(Extraction, models.PROTECT, related_name="downloads")
    at = models.DateTimeField(_("downloaded at"))
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("user"))

    class Meta:
        verbose_name = _("download")
        verbose_name_plural = _("downloads")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.extraction_id} {self.at:%Y-%m-%d %H:%M}"
