from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.triggers import reference_data
from products.venues import all_segments

USER = settings.AUTH_USER_MODEL


@reference_data()
class Withdrawal(models.Model):
    class Ground(models.TextChoices):
        REQUEST = "request", _("The agent’s request")
        ENTITLEMENT = "entitlement", _("No longer entitled to operate")
        FEE_REVIEW = "fee_review", _("Rejected fee review")

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        UNDER_WAY = "under_way", _("Under way")
        DONE = "done", _("In effect")
        CALLED_OFF = "called_off", _("Called off")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="withdrawals", verbose_name=_("agent"))
    segments = models.JSONField(_("segments"))
    ground = models.CharField(_("ground"), max_length=12, choices=Ground)
    status = models.CharField(_("status"), max_length=12, choices=Status, default=Status.WAITING)
    # The first day out of the segments: the one wished for, until staff set it.
    effective_on = models.DateField(_("effective date"))
    note = models.TextField(_("note"), blank=True)
    from_portal = models.BooleanField(_("asked in the portal"), default=False)
    entered_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("entered by"))
    entered_at = models.DateTimeField(_("entered"))
    began_at = models.DateTimeField(_("trading suspended"), null=True)
    # An obstacle kept it from taking effect on its day.
    delayed = models.BooleanField(_("delayed"), default=False)
    closed_at = models.DateTimeField(_("closed"), null=True)
    reason = models.TextField(_("why it was called off"), blank=True)

    class Meta:
        verbose_name = _("withdrawal")
        verbose_name_plural = _("withdrawals")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return gettext("Withdrawal %(number)s of %(agent)s") % {"number": self.pk, "agent": self.agent}

    @property
    def is_open(self) -> bool:
        return self.status in (self.Status.WAITING, self.Status.UNDER_WAY)

    @property
    def segment_names(self) -> str:
        return ", ".join(str(all_segments().get(segment, segment)) for segment in self.segments)
