from datetime import date

from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.triggers import reference_data
from products.listings import Listing
from products.venues import all_segments


class Cause(models.TextChoices):
    """In the order of rule 2.4."""

    WITHDRAWAL = "withdrawal", _("Withdrawal from a segment")
    ACCREDITATION = "accreditation", _("Suspension as an accredited party, or no contract in force")
    AUTHORISATION = "authorisation", _("Loss of authorisation in a balancing area")
    GUARANTEES = "guarantees", _("Breach in the maintenance of guarantees")
    CCP = "ccp", _("Disqualification by the CCP")
    UNPAID_INVOICES = "unpaid_invoices", _("Unpaid invoices")


# What a technical manager notifies concerns balancing areas and days of delivery.
CAUSES_OF_DELIVERY = (Cause.ACCREDITATION, Cause.AUTHORISATION)


class Party(models.TextChoices):
    REGULATOR = "regulator", _("Regulator")
    CCP = "ccp", _("CCP")
    TECHNICAL_MANAGER = "technical_manager", _("Technical managers")
    AGENTS = "agents", _("All other agents")


@reference_data()
class Disqualification(models.Model):
    """One cause with its scope. Both days are included, and an empty list of segments or areas means all."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="disqualifications", verbose_name=_("agent"))
    cause = models.CharField(_("cause"), max_length=20, choices=Cause)
    segments = models.JSONField(_("segments"), default=list)
    places = models.JSONField(_("balancing areas"), default=list)
    sales_only = models.BooleanField(_("sales only"), default=False)
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"), null=True, blank=True)
    reason = models.TextField(_("grounds"))
    parties = models.JSONField(_("parties told"), default=list)
    # By which the part of the system that imposed it finds it again.
    key = models.CharField(max_length=100, blank=True)
    # Whether the books have been cleared since its first day came.
    enforced = models.BooleanField(default=False)
    imposed_at = models.DateTimeField(_("imposed at"))
    imposed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("imposed by")
    )
    lifted_at = models.DateTimeField(_("lifted at"), null=True, blank=True)
    lifted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("lifted by")
    )
    lift_reason = models.TextField(_("lifted because"), blank=True)

    class Meta:
        verbose_name = _("disqualification")
        verbose_name_plural = _("disqualifications")
        default_permissions = ["view"]
        permissions = [("disqualify_agent", "Can disqualify an agent, and lift a disqualification")]
        constraints = [
            models.CheckConstraint(
                name="disqualification_ends_after_it_begins",
                condition=models.Q(last_day=None) | models.Q(last_day__gte=models.F("first_day")),
            ),
            models.UniqueConstraint(
                name="one_open_disqualification_a_key",
                fields=["agent", "key"],
                condition=models.Q(lifted_at=None) & ~models.Q(key=""),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.agent}: {self.get_cause_display()}"

    def bars(self, listing: Listing, side: str, day: date) -> bool:
        """Whether it forbids that order in the session of `day`. Makes no query."""
        last_day = self.last_day or date.max
        if (
            day > last_day
            or (self.sales_only and side != "sell")
            or (self.segments and listing.segment not in self.segments)
            or (self.places and listing.place not in self.places)
        ):
            return False
        if self.first_day <= day:
            return True
        delivers_within = listing.first_delivery <= last_day and self.first_day <= listing.last_delivery
        return self.cause in CAUSES_OF_DELIVERY and delivers_within

    @property
    def clause(self) -> str:
        clause = gettext("rule 2.4, point %d") % (Cause.values.index(self.cause) + 1)
        return gettext("%s; futures annex, 5.2") % clause if self.cause == Cause.CCP else clause

    @property
    def scope(self) -> str:
        words = [gettext("sales of all products") if self.sales_only else gettext("all products")]
        if self.segments:
            words.append(gettext("of %s") % ", ".join(str(all_segments().get(code, code)) for code in self.segments))
        if self.places:
            words.append(gettext("with delivery in %s") % ", ".join(self.places))
        return " ".join(words)

    @property
    def period(self) -> str:
        days = {"first": self.first_day, "last": self.last_day}
        if self.last_day:
            return gettext("from %(first)s to %(last)s") % days
        return gettext("from %(first)s until it is lifted") % days

    @property
    def explanation(self) -> str:
        text = gettext("Disqualified from trading: %(scope)s, %(period)s. %(cause)s (%(clause)s).")
        return text % {
            "scope": self.scope,
            "period": self.period,
            "cause": self.get_cause_display(),
            "clause": self.clause,
        }


class NoticeAddress(models.Model):
    """Where one of the parties that rule 2.4 names is told."""

    party = models.CharField(
        _("party"), max_length=20, choices=[choice for choice in Party.choices if choice[0] != Party.AGENTS]
    )
    name = models.CharField(_("name"), max_length=200)
    email = models.EmailField(_("email"))

    class Meta:
        verbose_name = _("address for disqualification notices")
        verbose_name_plural = _("addresses for disqualification notices")
        ordering = ["party", "name"]
        constraints = [models.UniqueConstraint(fields=["party", "email"], name="notice_address_is_unique")]

    def __str__(self) -> str:
        return self.name
