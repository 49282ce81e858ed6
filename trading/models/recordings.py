"""The log of telephone recordings (rule 5.3)."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.models import AppendOnlyModel

USER = settings.AUTH_USER_MODEL


class Recording(models.Model):
    """Its entry in the log outlives the sound."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="recordings", verbose_name=_("agent"))
    recorded_at = models.DateTimeField(_("recorded at"))
    speakers = models.CharField(_("who spoke"), max_length=200, blank=True)
    # A name in the default storage. Not a FileField, which would offer an address that bypasses the access log.
    stored_as = models.CharField(max_length=100, blank=True)
    size = models.PositiveIntegerField(_("size (bytes)"))
    sha256 = models.CharField("SHA-256", max_length=64, unique=True)
    keep_until = models.DateField(_("kept until"), db_index=True)
    destroyed_at = models.DateTimeField(_("destroyed at"), null=True)

    class Meta:
        verbose_name = _("recording")
        verbose_name_plural = _("recordings")
        default_permissions = ["view"]
        permissions = [
            ("upload_recording", "Can add recordings to the log"),
            ("open_recording", "Can open a recording's file"),
            ("hold_recording", "Can place and lift holds on recordings"),
        ]
        constraints = [
            models.CheckConstraint(
                name="recording_has_a_file_until_destroyed",
                condition=models.Q(destroyed_at=None) & ~models.Q(stored_as="")
                | models.Q(destroyed_at__isnull=False, stored_as=""),
            )
        ]

    def __str__(self) -> str:
        return gettext("Recording %s") % self.pk


class RecordingHold(models.Model):
    class Ground(models.TextChoices):
        INFRINGEMENT = "infringement", _("Administrative infringement")
        POLICE = "police", _("Police investigation")
        COURT = "court", _("Court proceedings")

    recording = models.ForeignKey(Recording, models.PROTECT, related_name="holds")
    ground = models.CharField(_("ground"), max_length=12, choices=Ground)
    case = models.CharField(_("case"), max_length=200)
    placed_at = models.DateTimeField(_("placed at"))
    lifted_at = models.DateTimeField(_("lifted at"), null=True)
    resolution = models.TextField(_("resolution"), blank=True)

    class Meta:
        verbose_name = _("hold")
        verbose_name_plural = pgettext_lazy("a recording is kept for these cases", "holds")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.get_ground_display()}: {self.case}"


class ListeningRequest(models.Model):
    class Status(models.TextChoices):
        PENDING = "pending", _("Pending")
        ACCEPTED = "accepted", _("Accepted")
        REJECTED = "rejected", _("Rejected")
        HEARD = "heard", _("Heard")

    recording = models.ForeignKey(Recording, models.PROTECT, related_name="requests", verbose_name=_("recording"))
    # None for a request of the operator's own staff, which the agent does not see.
    agent = models.ForeignKey(Agent, models.PROTECT, null=True, related_name="+", verbose_name=_("agent"))
    requested_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("requested by"))
    requested_at = models.DateTimeField(_("requested at"))
    reason = models.TextField(_("reason"))
    transcript = models.BooleanField(_("transcript wanted"), default=False)
    status = models.CharField(_("status"), max_length=8, choices=Status, default=Status.PENDING)
    decided_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("decided by"))
    decided_at = models.DateTimeField(_("decided at"), null=True)
    answer = models.TextField(_("answer"), blank=True)

    class Meta:
        verbose_name = _("request to listen")
        verbose_name_plural = _("requests to listen")
        default_permissions = ["view", "add"]
        permissions = [("decide_listeningrequest", "Can decide requests to listen")]
        constraints = [
            models.CheckConstraint(name="rejection_has_a_cause", condition=~models.Q(status="rejected", answer=""))
        ]

    def __str__(self) -> str:
        return gettext("Request %s") % self.pk


class RecordingAccess(AppendOnlyModel):
    class Purpose(models.TextChoices):
        UPLOAD = "upload", pgettext_lazy("noun: how a file came", "Upload")
        HEARING = "hearing", _("Hearing")
        MAINTENANCE = "maintenance", _("Maintenance")
        AUTHORITY = "authority", _("For a competent authority")
        DESTRUCTION = "destruction", _("Destruction")

    recording = models.ForeignKey(Recording, models.PROTECT, related_name="accesses", verbose_name=_("recording"))
    at = models.DateTimeField(_("time"))
    user = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("user"))
    purpose = models.CharField(_("purpose"), max_length=12, choices=Purpose)
    request = models.ForeignKey(ListeningRequest, models.PROTECT, null=True, verbose_name=_("request"))
    present = models.TextField(_("present"), blank=True)
    note = models.TextField(_("note"), blank=True)

    class Meta:
        verbose_name = _("access")
        verbose_name_plural = _("accesses")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return self.get_purpose_display()
