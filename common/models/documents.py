from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Document(models.Model):
    """An uploaded document. It is kept in the database, so it commits with its record and every host has it."""

    name = models.CharField(_("file"), max_length=150)
    content_type = models.CharField(max_length=40)
    size = models.PositiveIntegerField(_("size"))
    sha256 = models.CharField(max_length=64)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    uploaded_at = models.DateTimeField(_("uploaded"))
    # While its owner's personal data is blocked, no page serves it.
    blocked = models.BooleanField(default=False)
    destroyed_at = models.DateTimeField(_("destroyed"), null=True)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return self.name


class DocumentContent(models.Model):
    """Apart, so that a list of documents reads none of their bytes."""

    document = models.OneToOneField(Document, models.CASCADE, primary_key=True, related_name="+")
    content = models.BinaryField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.pk)
