"""What follows for an application once its company is admitted."""

import re
from datetime import date
from itertools import count

from django.utils.translation import gettext_noop

from agents.applications import letters
from agents.applications.models import Application
from agents.messaging import Topic, notify
from agents.models import AgentRole
from agents.users import add_user
from common import clock
from common.models import User


def close_as_admitted(user: User | None, application: Application, segments: list[str], effective_on: date) -> None:
    agent = application.agent
    agent.refresh_from_db()
    agent.segments.filter(admitted_on=None).delete()
    application.status, application.decided_at = Application.Status.ADMITTED, clock.now()
    application.segments, application.effective_on = segments, effective_on
    if email := application.contact_email:
        person = add_user(
            user,
            agent,
            _free_username(email),
            [AgentRole.ADMINISTRATOR],
            email=email,
            last_name=application.contact_name,
        )
        application.administrator = person
        letters.welcome(application, person)
    application.save()
    template = gettext_noop("Your company is admitted to %(segments)s from %(day)s.")
    notify(agent.pk, Topic.ACCOUNT, template, user, segments=lambda: application.segment_names, day=effective_on)


def _free_username(email: str) -> str:
    stem = re.sub(r"[^\w.@+-]", "", email)[:140]
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in names if not User.objects.filter(username__iexact=name).exists())
