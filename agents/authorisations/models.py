from datetime import date

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.models import AppendOnlyModel
from common.triggers import reference_data


class Kind(models.TextChoices):
    """Named as the import kinds are."""

    AREAS = "authorisations", _("Technical manager")
    CCP = "ccp_status", _("CCP")


class Level(models.TextChoices):
    NONE = "none", _("Not authorised")
    PARTIAL = "partial", _("Partial: no sales")
    TOTAL = "total", _("Authorised")


class DatedRight(models.Model):
    """A run of days with one level. It goes by EIC, since a list also names parties that are not agents yet."""

    eic = models.CharField(_("EIC"), max_length=16, db_index=True)
    scope = models.CharField(max_length=20)
    level = models.CharField(_("status"), max_length=8, choices=Level)
    valid_from = models.DateField(_("from"))
    valid_to = models.DateField(_("up to"), null=True, blank=True)

    class Meta:
        abstract = True
        default_permissions = ["view", "import"]
        ordering = ["eic", "scope", "valid_from"]

    def __str__(self) -> str:
        return f"{self.eic} {self.scope}"

    @property
    def last_day(self) -> date:
        return self.valid_to or date.max


@reference_data()
class Authorisation(DatedRight):
    """Its days are days of delivery."""

    scope = models.CharField(_("balancing area"), max_length=20)

    class Meta(DatedRight.Meta):
        verbose_name = _("authorisation")
        verbose_name_plural = _("authorisations")


@reference_data()
class CcpStatus(DatedRight):
    """Its days are trading days."""

    scope = models.CharField(_("segment"), max_length=20)

    class Meta(DatedRight.Meta):
        verbose_name = _("status at the CCP")
        verbose_name_plural = _("statuses at the CCP")


RIGHTS: dict[str, type[Authorisation] | type[CcpStatus]] = {Kind.AREAS: Authorisation, Kind.CCP: CcpStatus}


@reference_data(columns=["in_use_from"])
class ListInUse(models.Model):
    """An area or segment that has had a full list. From `in_use_from`, whoever is not listed is not authorised."""

    kind = models.CharField(max_length=20, choices=Kind)
    scope = models.CharField(max_length=20)
    in_use_from = models.DateField()
    # The trading day of the list that came last.
    listed_for = models.DateField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["kind", "scope"], name="one_list_in_use_a_scope")]

    def __str__(self) -> str:
        return f"{self.kind} {self.scope}"


class FileSender(models.Model):
    """A technical manager or CCP that sends its files by API. Its token is good for nothing else."""

    name = models.CharField(_("name"), max_length=100)
    kind = models.CharField(_("sends as"), max_length=20, choices=Kind)
    scopes = models.JSONField()
    hint = models.CharField(_("token begins with"), max_length=8)
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField(_("expires"))
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)

    class Meta:
        verbose_name = _("sender")
        verbose_name_plural = _("senders")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return self.name


class ReceivedFile(AppendOnlyModel):
    """A file as it came, and what became of it."""

    class Channel(models.TextChoices):
        UPLOAD = "upload", pgettext_lazy("noun: how a file came", "Upload")
        COMMAND = "command", _("Command line")
        API = "api", _("API")
        FOLDER = "folder", _("Watched folder")

    kind = models.CharField(_("from"), max_length=20, choices=Kind)
    channel = models.CharField(_("came by"), max_length=8, choices=Channel)
    name = models.CharField(_("file"), max_length=255)
    received_at = models.DateTimeField(_("received"), db_index=True)
    sender = models.ForeignKey(FileSender, models.PROTECT, null=True, related_name="+", verbose_name=_("sender"))
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("uploaded by")
    )
    accepted = models.BooleanField(_("accepted"))
    outcome = models.TextField(_("outcome"))
    content = models.BinaryField()
    # Tells one arrival in the watched folder from another, so that none is taken twice.
    arrival = models.CharField(max_length=64, blank=True, db_index=True)

    class Meta:
        verbose_name = _("received file")
        verbose_name_plural = _("received files")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return self.name
