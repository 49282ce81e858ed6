"""What has happened to an agent. It is read from the records, since few roles may read the audit trail."""

from datetime import datetime
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.applications.models import Application
from agents.changes.models import DataChange
from agents.disqualification.models import Disqualification
from agents.models import Agent, Power
from agents.withdrawal.models import Withdrawal
from common import clock
from common.models import AuditEntry, User
from invoicing.models import Invoice
from invoicing.queries.models import InvoiceClaim
from mibgas_site.panels import Panel, Row, joined, list_of, page_of, when
from trading.models import Claim, KillSwitchPull, WideningRequest

EVENTS_SHOWN = 20
# For each kind of record: the field that tells one from another, and what each of its dates marks.
EVENTS: dict[type[Model], tuple[str, dict[str, StrOrPromise]]] = {
    Application: ("", {"opened_at": _("Application opened"), "decided_at": _("Application decided")}),
    DataChange: ("", {"entered_at": _("Change of data entered")}),
    Power: ("intermediary__name", {"valid_from": _("Power begins"), "revoked_at": _("Power revoked")}),
    Disqualification: ("reason", {"imposed_at": _("Disqualified"), "lifted_at": _("Disqualification lifted")}),
    KillSwitchPull: ("", {"pulled_at": _("Kill switch pulled"), "released_at": _("Kill switch released")}),
    WideningRequest: ("", {"asked_at": _("Wider limits asked for")}),
    Claim: ("contract__code", {"filed_at": _("Claim or consultation filed"), "decided_at": _("Answer given")}),
    Invoice: ("number", {"issue_date": _("Invoice issued")}),
    InvoiceClaim: ("invoice__number", {"made_at": _("Invoice disputed"), "answered_at": _("Answer given")}),
    Withdrawal: ("", {"entered_at": _("Withdrawal entered"), "closed_at": _("Withdrawal closed")}),
}


def timeline_of(agent: Agent, user: User) -> Panel:
    events: list[tuple[Any, str, str]] = []
    for place in agent.segments.all():
        events.append((place.admitted_on, joined(_("Admitted"), place), ""))
        events.append((place.withdrawn_on, joined(_("Withdrawn"), place), ""))
    for model, (name, dates) in EVENTS.items():
        if user.has_perm(f"{model._meta.app_label}.view_{model._meta.model_name}"):
            records = model._default_manager.filter(agent=agent).order_by("-pk")
            for record in records.values("pk", *dates, *filter(None, [name]))[:EVENTS_SHOWN]:
                link = page_of(model(pk=record["pk"]))
                events += [(record[field], joined(what, record.get(name)), link) for field, what in dates.items()]
    latest = sorted((event for event in events if event[0]), key=lambda event: _moment(event[0]), reverse=True)
    trail = list_of(AuditEntry, subject_type="agents.agent", subject_id=agent.pk)
    return Panel(
        _("Timeline"),
        [Row(what, link, when(at)) for at, what, link in latest[:EVENTS_SHOWN]],
        trail if user.has_perm("common.view_auditentry") else "",
        empty=_("Nothing has happened yet."),
    )


def _moment(at: Any) -> datetime:
    return at if isinstance(at, datetime) else clock.at(at, datetime.min.time())
