from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.triggers import reference_data
from products.venues import all_segments


def languages() -> list[tuple[str, str]]:
    return [(code, str(name)) for code, name in settings.LANGUAGES]


@reference_data()
class Agent(models.Model):
    """A company in the register, from its application on. One VAT number can have several EICs."""

    class Status(models.TextChoices):
        APPLICANT = "applicant", _("Applicant")
        ADMITTED = "admitted", _("Admitted")
        REFUSED = "refused", _("Refused")
        WITHDRAWN = "withdrawn", pgettext_lazy("an agent has left the market", "Withdrawn")

    name = models.CharField(_("legal name"), max_length=200)
    eic = models.CharField(_("EIC"), max_length=16, unique=True)
    vat_id = models.CharField(_("VAT number"), max_length=30, blank=True)
    address = models.CharField(_("address"), max_length=200, blank=True)
    postcode = models.CharField(_("postcode"), max_length=12, blank=True)
    town = models.CharField(_("town"), max_length=100, blank=True)
    province = models.CharField(_("province"), max_length=100, blank=True)
    country = models.CharField(_("country"), max_length=2, blank=True)
    email = models.EmailField(_("email"), blank=True)
    status = models.CharField(_("status"), max_length=12, choices=Status, default=Status.APPLICANT)
    language = models.CharField(_("preferred language"), max_length=10, choices=languages, blank=True)
    lei = models.CharField(_("LEI"), max_length=20, blank=True)
    acer_code = models.CharField(_("ACER code"), max_length=12, blank=True)
    iban = models.CharField(_("IBAN"), max_length=34, blank=True)
    # Where they differ from the registered ones (rule 2.2.3). The country is always the registered one.
    invoicing_address = models.CharField(_("invoicing address"), max_length=200, blank=True)
    invoicing_postcode = models.CharField(_("invoicing postcode"), max_length=12, blank=True)
    invoicing_town = models.CharField(_("invoicing town"), max_length=100, blank=True)
    invoicing_province = models.CharField(_("invoicing province"), max_length=100, blank=True)
    invoicing_email = models.EmailField(_("invoicing email"), blank=True)

    class Meta:
        verbose_name = _("agent")
        verbose_name_plural = _("agents")
        ordering = ["name", "eic"]
        default_permissions = ["view", "add", "change"]
        permissions = [
            ("admit_agent", "Can admit an applicant"),
            ("take_over_agent", "Can take over admitted agents from an earlier register"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def relationship_ended(self) -> bool:
        return self.status in (self.Status.REFUSED, self.Status.WITHDRAWN)

    @property
    def spoken_language(self) -> str:
        return self.language or settings.LANGUAGE_CODE


@reference_data()
class SegmentAdmission(models.Model):
    """An agent's place in a segment: asked for, then held from `admitted_on` up to but excluding `withdrawn_on`."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="segments", verbose_name=_("agent"))
    segment = models.CharField(_("segment"), max_length=20)
    admitted_on = models.DateField(_("admitted on"), null=True, blank=True)
    withdrawn_on = models.DateField(_("withdrawn on"), null=True, blank=True)

    class Meta:
        verbose_name = _("segment")
        verbose_name_plural = _("segments")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(
                fields=["agent", "segment"], condition=models.Q(withdrawn_on=None), name="one_open_place_in_a_segment"
            )
        ]

    def __str__(self) -> str:
        return str(all_segments().get(self.segment, self.segment))


@reference_data()
class Portfolio(models.Model):
    """What an agent's orders are posted through (rule 4.2). An order that names none uses the agent's oldest."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="portfolios", verbose_name=_("agent"))
    name = models.CharField(_("name"), max_length=40)

    class Meta:
        verbose_name = _("portfolio")
        verbose_name_plural = _("portfolios")
        default_permissions = ["view", "add"]
        constraints = [models.UniqueConstraint(fields=["agent", "name"], name="portfolio_name_is_unique")]

    def __str__(self) -> str:
        return self.name
