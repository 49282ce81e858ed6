from django.contrib.auth.models import AbstractUser

from common.triggers import reference_data


@reference_data(columns=["is_active"])
class User(AbstractUser):
    """A person who signs in: a member of staff, or someone who acts for an agent."""
