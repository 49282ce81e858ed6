"""The language in which to write to a user."""

from agents.models import Agent
from common.models import User


def language_of(person: User) -> str:
    """Their own, or until they have signed in, their company's."""
    if person.language:
        return person.language
    company = Agent.objects.filter(memberships__user=person).exclude(language="").order_by("pk").first()
    return (company or person).spoken_language
