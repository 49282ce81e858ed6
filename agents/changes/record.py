"""An agent's data as one flat record of texts, and the one place where a change to it is written."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from stdnum import iban

from agents.changes.models import Contact, DataChange
from agents.countries import country_name
from agents.models import Agent
from common import audit, clock
from common.models import User

Values = Mapping[str, str]

CONTACT_PARTS = ["name", "email", "phone"]
CONTACT_FIELDS = {f"{purpose}_{part}": (purpose, part) for purpose in Contact.Purpose for part in CONTACT_PARTS}
INVOICING_ADDRESS = ["invoicing_address", "invoicing_postcode", "invoicing_town", "invoicing_province"]
SECTIONS = [
    (_("Company"), ["name", "vat_id", "lei", "acer_code", "email", "language"]),
    (_("Registered address"), ["address", "postcode", "town", "province", "country"]),
    (_("Invoicing"), [*INVOICING_ADDRESS, "invoicing_email", "iban"]),
    *((purpose.label, [f"{purpose}_{part}" for part in CONTACT_PARTS]) for purpose in Contact.Purpose),
]
# The EIC is not among them: an agent's trades are reported under it.
CHANGEABLE = [name for _title, names in SECTIONS for name in names]
# The audit trail can never be erased, so it gets the names of these and not their values.
NOT_AUDITED = {"email", "invoicing_email", "iban", *CONTACT_FIELDS}


class Difference(NamedTuple):
    label: str
    old: str
    new: str


def model_field(name: str) -> Any:
    return Contact._meta.get_field(CONTACT_FIELDS[name][1]) if name in CONTACT_FIELDS else Agent._meta.get_field(name)


def label_of(name: str) -> str:
    label = model_field(name).verbose_name
    return f"{CONTACT_FIELDS[name][0].label}: {label}" if name in CONTACT_FIELDS else str(capfirst(label))


def shown(name: str, value: str) -> str:
    if not value:
        return "–"
    if name == "language":
        return str(dict(model_field(name).choices).get(value, value))
    return iban.format(value) if name == "iban" else country_name(value) if name == "country" else value


def differences(change: DataChange) -> list[Difference]:
    """Without values once they are blocked or erased."""
    return [
        Difference(label_of(name), shown(name, change.old.get(name, "")), shown(name, change.new.get(name, "")))
        for name in change.fields
    ]


def values_of(agent: Agent) -> dict[str, str]:
    contacts = {contact.purpose: contact for contact in Contact.objects.filter(agent=agent)}
    own = {name: getattr(agent, name) for name in ["eic", *CHANGEABLE] if name not in CONTACT_FIELDS}
    return own | {name: getattr(contacts.get(purpose), part, "") for name, (purpose, part) in CONTACT_FIELDS.items()}


def save_change(user: User | None, agent: Agent, new: Values, asked: DataChange | None = None) -> DataChange:
    """Write values that are already checked, with their history and audit entry, in the caller's transaction."""
    present = values_of(agent)
    old = {name: present[name] for name in new}
    own = [name for name in new if name not in CONTACT_FIELDS]
    for name in own:
        setattr(agent, name, new[name])
    agent.save(update_fields=own)
    for purpose in {CONTACT_FIELDS[name][0] for name in new if name in CONTACT_FIELDS}:
        _save_contact(agent, purpose, {**present, **new})

    change = asked or DataChange(agent=agent, entered_at=clock.now())
    change.fields, change.old, change.new = list(new), old, dict(new)
    change.status, change.decided_by, change.decided_at = DataChange.Status.MADE, user, clock.now()
    change.save()
    audited = {name: [old[name], new[name]] for name in new if name not in NOT_AUDITED}
    audit.record(user, "agent.changed", agent, change=change.pk, fields=list(new), **audited)
    return change


def _save_contact(agent: Agent, purpose: str, values: Values) -> None:
    parts = {part: values[f"{purpose}_{part}"] for part in CONTACT_PARTS}
    if any(parts.values()):
        Contact.objects.update_or_create(agent=agent, purpose=purpose, defaults=parts)
    else:
        Contact.objects.filter(agent=agent, purpose=purpose).delete()
