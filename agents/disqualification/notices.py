"""Telling the agent, and the parties that rule 2.4 names. Only the agent hears the grounds."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.urls import reverse
from django.utils.text import format_lazy
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from agents.disqualification.models import Disqualification, NoticeAddress, Party
from agents.messaging import Topic, notify
from common.alerts import alert
from common.language.wording import worded
from common.mail import send_mail
from common.models import User
from common.roles import StaffRole

IMPOSED_TO_AGENT = gettext_noop(
    "You are disqualified from trading: %(scope)s, %(period)s. %(cause)s (%(clause)s). Grounds: %(reason)s"
)
LIFTED_TO_AGENT = gettext_noop("Your disqualification (%(cause)s; %(scope)s) is lifted. Reason: %(reason)s")
ONE_LIFTED_TO_AGENT = gettext_noop(
    "Your disqualification (%(cause)s; %(scope)s) is lifted, but another stands: see Standing in the portal. "
    "Reason: %(reason)s"
)
IMPOSED = gettext_noop("%(agent)s (%(eic)s) is disqualified from trading: %(scope)s, %(period)s (rule 2.4).")
LIFTED = gettext_noop("The disqualification of %(agent)s (%(eic)s) is lifted: %(scope)s (rule 2.4).")
ONE_LIFTED = gettext_noop(
    "One disqualification of %(agent)s (%(eic)s) is lifted: %(scope)s (rule 2.4). Another stands."
)
NO_ADDRESS = gettext_noop("There is no address for “%(party)s”, so this was not sent to them: %(notice)s")


def tell_imposed(user: User | None, imposed: Disqualification) -> None:
    _tell_agent(user, imposed, IMPOSED_TO_AGENT, imposed.reason)
    _tell_parties(user, imposed, IMPOSED, worded(gettext_noop("Disqualification of %s"), imposed.agent))


def tell_lifted(user: User | None, lifted: Disqualification, *, others_remain: bool) -> None:
    _tell_agent(user, lifted, ONE_LIFTED_TO_AGENT if others_remain else LIFTED_TO_AGENT, lifted.lift_reason)
    _tell_parties(
        user,
        lifted,
        ONE_LIFTED if others_remain else LIFTED,
        worded(gettext_noop("Disqualification of %s lifted"), lifted.agent),
    )


def _terms(record: Disqualification) -> dict[str, Any]:
    return {"scope": lambda: record.scope, "period": lambda: record.period}


def _tell_agent(user: User | None, record: Disqualification, template: str, reason: str) -> None:
    facts = _terms(record) | {"cause": record.get_cause_display, "reason": reason}
    notify(record.agent_id, Topic.STANDING, template, user, clause=lambda: record.clause, **facts)


def _tell_parties(user: User | None, record: Disqualification, template: str, subject: StrOrPromise) -> None:
    facts = {"agent": record.agent, "eic": record.agent.eic, **_terms(record)}
    particulars = worded(
        gettext_noop("Cause: %(cause)s (%(clause)s).\nOur reference: %(number)s"),
        cause=record.get_cause_display,
        clause=lambda: record.clause,
        number=record.pk,
    )
    key = f"disqualification:{record.pk}:{'lifted' if record.lifted_at else 'imposed'}"
    tell_parties(user, record.parties, template, subject, particulars, key, facts)


def tell_parties(
    user: User | None,
    parties: Iterable[str],
    template: str,
    subject: StrOrPromise,
    particulars: StrOrPromise,
    key: str,
    facts: Mapping[str, Any],
) -> None:
    """Other agents do not get the `particulars`. `key` names the event, for the alert about a missing address."""
    notice = worded(template, **facts)
    for party in map(Party, parties):
        if party == Party.AGENTS:
            notify(None, Topic.MARKET, template, user, **facts)
        elif addresses := NoticeAddress.objects.filter(party=party):
            for address in addresses:
                send_mail(address.email, subject, format_lazy("{}\n\n{}\n", notice, particulars))
        else:
            link = reverse("admin:agents_noticeaddress_changelist")
            alert(StaffRole.ADMISSIONS, f"{key}:{party}", NO_ADDRESS, link, party=party.label, notice=notice)
