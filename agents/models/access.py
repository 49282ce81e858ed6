from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from agents.models.intermediaries import Intermediary
from agents.models.register import Agent
from common.triggers import reference_data


class AgentRole(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    TRADER = "trader", _("Trader")
    RISK_OFFICER = "risk_officer", _("Risk officer")
    INVOICES = "invoices", _("Invoices")
    READ_ONLY = "read_only", _("Read-only")


class IntermediaryRole(models.TextChoices):
    BROKER = "broker", _("Registers OTC trades")


class RepresentativeRole(models.TextChoices):
    """An agent's roles, but for the administrator's: who may act for an agent stays the agent's own to decide."""

    TRADER = "trader", _("Trader")
    RISK_OFFICER = "risk_officer", _("Risk officer")
    INVOICES = "invoices", _("Invoices")
    READ_ONLY = "read_only", _("Read-only")


@reference_data()
class Membership(models.Model):
    """A user's place in an agent or in an intermediary. With no role left, the user's access has been taken away."""

    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships", verbose_name=_("user")
    )
    agent = models.ForeignKey(Agent, models.PROTECT, null=True, related_name="memberships", verbose_name=_("agent"))
    intermediary = models.ForeignKey(Intermediary, models.PROTECT, null=True, related_name="memberships")
    roles = models.JSONField(_("roles"), default=list)

    class Meta:
        verbose_name = _("agent's user")
        verbose_name_plural = _("agents' users")
        default_permissions = ["view", "change"]
        constraints = [
            models.UniqueConstraint(fields=["user", "agent"], name="membership_is_unique"),
            models.UniqueConstraint(fields=["user", "intermediary"], name="intermediary_membership_is_unique"),
            models.CheckConstraint(
                name="membership_is_of_one_company",
                condition=models.Q(agent=None, intermediary__isnull=False)
                | models.Q(agent__isnull=False, intermediary=None),
            ),
        ]

    def __str__(self) -> str:
        return self.user.get_username()

    @property
    def company(self) -> Agent | Intermediary:
        company = self.agent or self.intermediary
        assert company is not None
        return company

    @property
    def possible_roles(self) -> type[models.TextChoices]:
        if self.intermediary is None:
            return AgentRole
        return IntermediaryRole if self.intermediary.is_broker else RepresentativeRole

    @property
    def role_names(self) -> str:
        return ", ".join(str(self.possible_roles(role).label) for role in self.roles)


@reference_data()
class ApiToken(models.Model):
    """A program's key to the API. Only its hash is kept. Its times are real ones: a test clock must not end access."""

    membership = models.ForeignKey(Membership, models.PROTECT, related_name="tokens", verbose_name=_("user"))
    name = models.CharField(_("purpose"), max_length=60, blank=True)
    hint = models.CharField(_("begins with"), max_length=12)
    digest = models.CharField(max_length=64, unique=True)
    scopes = models.JSONField(_("rights"))
    issued_at = models.DateTimeField(_("issued"))
    expires_at = models.DateTimeField(_("expires"))
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return f"{self.hint}…"

    @property
    def in_force(self) -> bool:
        return self.revoked_at is None and timezone.now() < self.expires_at


@reference_data()
class RateLimit(models.Model):
    """An agent's own allowance, in place of the operator's default."""

    agent = models.OneToOneField(Agent, models.PROTECT, related_name="rate_limit", verbose_name=_("agent"))
    orders_per_second = models.PositiveIntegerField(
        _("orders a second"), null=True, blank=True, help_text=_("Empty: the default. 0: no limit.")
    )
    reads_per_second = models.PositiveIntegerField(
        _("reads a second"),
        null=True,
        blank=True,
        help_text=_("Empty: the default. 0: no limit. Each open trading screen takes four."),
    )

    class Meta:
        verbose_name = _("rate limit")
        verbose_name_plural = _("rate limits")
        default_permissions = ["view", "add", "change"]

    def __str__(self) -> str:
        return str(self.agent)
