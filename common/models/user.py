from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.triggers import reference_data


@reference_data(columns=["is_active"])
class User(AbstractUser):
    """A person who signs in: a member of staff, or someone who acts for an agent."""

    language = models.CharField(_("language"), max_length=10, choices=settings.LANGUAGES, blank=True, editable=False)

    @property
    def spoken_language(self) -> str:
        return self.language or settings.LANGUAGE_CODE
