from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models.register import Agent
from common import clock
from common.models import Document
from common.triggers import reference_data


@reference_data()
class Intermediary(models.Model):
    """A company that acts for agents, each of which gives it a power (rules 1.2 and 2.2.4)."""

    class Kind(models.TextChoices):
        BROKER = "broker", _("Broker")
        ENTITY = "entity", _("Representative entity")
        AGENT = "agent", _("Representing agent")

    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    name = models.CharField(_("legal name"), max_length=200)
    eic = models.CharField(_("EIC"), max_length=16, unique=True)
    email = models.EmailField(_("email"), blank=True)
    # Its own place in the register, if it is an agent that represents others.
    agent = models.OneToOneField(Agent, models.PROTECT, null=True, blank=True, related_name="as_intermediary")

    class Meta:
        verbose_name = _("representative or broker")
        verbose_name_plural = _("representatives and brokers")
        ordering = ["name", "eic"]
        default_permissions = ["view", "add"]
        constraints = [
            models.CheckConstraint(
                name="representing_agent_is_an_agent",
                condition=models.Q(kind="agent", agent__isnull=False)
                | (~models.Q(kind="agent") & models.Q(agent=None)),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_broker(self) -> bool:
        return self.kind == self.Kind.BROKER


@reference_data()
class Power(models.Model):
    """An agent's leave for an intermediary to act for it. Both days are included; a revocation acts at once."""

    class State(models.TextChoices):
        UPCOMING = "upcoming", _("Not yet in force")
        IN_FORCE = "in_force", _("In force")
        ENDED = "ended", _("Ended")
        REVOKED = "revoked", _("Revoked")

    intermediary = models.ForeignKey(Intermediary, models.PROTECT, related_name="powers", verbose_name=_("given to"))
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="powers", verbose_name=_("given by"))
    valid_from = models.DateField(_("first day"))
    valid_until = models.DateField(_("last day"), null=True, blank=True)
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)
    document = models.ForeignKey(
        Document, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("power of attorney")
    )

    class Meta:
        verbose_name = _("power")
        verbose_name_plural = _("powers")
        default_permissions = ["view", "change"]
        constraints = [
            models.CheckConstraint(
                name="power_ends_after_it_begins",
                condition=models.Q(valid_until=None) | models.Q(valid_until__gte=models.F("valid_from")),
            )
        ]

    def __str__(self) -> str:
        return f"{self.agent} → {self.intermediary}"

    def state_on(self, day: date) -> "Power.State":
        if self.revoked_at:
            return self.State.REVOKED
        companies = self.agent, self.intermediary.agent
        if any(each and each.status == Agent.Status.WITHDRAWN for each in companies):
            return self.State.ENDED
        if day > (self.valid_until or date.max):
            return self.State.ENDED
        return self.State.UPCOMING if day < self.valid_from else self.State.IN_FORCE

    def in_force_on(self, day: date) -> bool:
        return self.state_on(day) == self.State.IN_FORCE

    @property
    def state(self) -> "Power.State":
        return self.state_on(clock.today())

    @property
    def revocable(self) -> bool:
        return self.state in (self.State.UPCOMING, self.State.IN_FORCE)
