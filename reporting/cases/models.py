from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common.models import AppendOnlyModel
from products.models import Contract
from reporting.surveillance.models import SurveillanceAlert


class Signed(models.Model):
    """When and by whom. No user means the system."""

    at = models.DateTimeField(_("time"))
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("by"))

    class Meta:
        abstract = True


class Verdict(models.TextChoices):
    REPORT = "report", _("Report to the authority")
    UNFOUNDED = "unfounded", _("Close: no reasonable suspicion")


# A case that is to be decided, or decided and still to be sent.
WAITING = models.Q(decision=None) | models.Q(decision__verdict=Verdict.REPORT, submission=None)


class CaseQuerySet(models.QuerySet["Case"]):
    def undecided(self) -> "CaseQuerySet":
        return self.filter(decision=None)

    def waiting(self) -> "CaseQuerySet":
        return self.filter(WAITING)


class Case(Signed, AppendOnlyModel):
    title = models.CharField(_("title"), max_length=200)
    suspicion = models.TextField(_("grounds for suspicion"))
    agents = models.ManyToManyField(Agent, related_name="+", verbose_name=_("agents"))
    contract = models.ForeignKey(Contract, models.PROTECT, null=True, related_name="+", verbose_name=_("contract"))
    day = models.DateField(_("trading day"), null=True)

    objects = CaseQuerySet.as_manager()

    class Meta:
        verbose_name = _("case")
        verbose_name_plural = _("cases")
        default_permissions = ["view"]
        permissions = [("investigate_case", "Can open, investigate and decide cases, and dismiss alerts")]

    def __str__(self) -> str:
        return f"{self.reference} {self.title}"

    @property
    def reference(self) -> str:
        return f"SC-{self.pk:05}"

    @property
    def is_decided(self) -> bool:
        return hasattr(self, "decision")

    @property
    def is_to_be_sent(self) -> bool:
        return self.is_decided and self.decision.verdict == Verdict.REPORT and not hasattr(self, "submission")

    @property
    def state(self) -> StrOrPromise:
        if not self.is_decided:
            return _("Under investigation")
        if self.is_to_be_sent:
            return _("To be sent to the authority")
        return _("Reported") if self.decision.verdict == Verdict.REPORT else _("Closed")


class AlertOutcome(Signed):
    """An alert is in a case, or else dismissed. A dismissed one may still be taken into a case."""

    alert = models.OneToOneField(SurveillanceAlert, models.PROTECT, related_name="outcome")
    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="outcomes")
    reason = models.TextField(_("reason for dismissing"), blank=True)

    class Meta:
        default_permissions = []
        constraints = [
            models.CheckConstraint(name="dismissal_has_a_reason", condition=~models.Q(case=None, reason="")),
        ]

    def __str__(self) -> str:
        return str(self.case or _("Dismissed"))


class CaseNote(Signed, AppendOnlyModel):
    case = models.ForeignKey(Case, models.PROTECT, related_name="notes")
    text = models.TextField(_("note"))
    in_report = models.BooleanField(_("in the report"))

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"{self.case.reference} {self.at:%Y-%m-%d %H:%M}"


class CaseDocument(Signed, AppendOnlyModel):
    """Not a `common.Document`, which can be destroyed, and whose numbers other roles see."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="documents")
    description = models.CharField(_("description"), max_length=200)
    name = models.CharField(_("file"), max_length=150)
    content_type = models.CharField(max_length=40)
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return self.name


class CaseDecision(Signed, AppendOnlyModel):
    case = models.OneToOneField(Case, models.PROTECT, related_name="decision")
    verdict = models.CharField(_("decision"), max_length=10, choices=Verdict)
    reasons = models.TextField(_("reasons"))
    authority = models.CharField(_("authority"), max_length=200, blank=True)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return self.get_verdict_display()


class CaseReport(AppendOnlyModel):
    """The PDF as it was made with the decision."""

    case = models.OneToOneField(Case, models.PROTECT, related_name="+")
    content = models.BinaryField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.case)


class CaseSubmission(Signed, AppendOnlyModel):
    case = models.OneToOneField(Case, models.PROTECT, related_name="submission")
    sent_on = models.DateField(_("sent on"))
    receipt = models.CharField(_("the authority's reference"), max_length=200, blank=True)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"{self.case.reference} {self.sent_on}"
