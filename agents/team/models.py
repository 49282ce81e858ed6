from django.db import models
from django.utils import timezone

from agents.models import Membership


class Invitation(models.Model):
    """A link that sets a user's password once. Only its hash is kept, and its time is real, as a token's is."""

    membership = models.OneToOneField(Membership, models.CASCADE, related_name="invitation")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.membership)

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()
