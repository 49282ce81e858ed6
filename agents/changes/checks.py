"""Checks a change together with the data that it leaves alone."""

import re
from collections.abc import Callable
from dataclasses import asdict
from functools import partial

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from stdnum import iban, lei

from agents.changes.models import Contact
from agents.changes.record import CHANGEABLE, INVOICING_ADDRESS, Values, model_field, values_of
from agents.details import DETAIL_FIELDS, AgentDetails, clean_details, clean_postcode, printable, tidy
from agents.models import Agent
from common.errors import BadFields


def clean_change(agent: Agent, wanted: Values) -> dict[str, str]:
    """Those of the wanted values that differ from the present ones, as they are stored."""
    if unknown := [name for name in wanted if name not in CHANGEABLE]:
        raise BadFields(dict.fromkeys(unknown, _("This cannot be changed.")))
    present = values_of(agent)
    values = present | {name: tidy(text) for name, text in wanted.items()}
    problems: dict[str, str] = {}
    try:
        details = AgentDetails(**{name: values[name] for name in DETAIL_FIELDS})
        values |= asdict(clean_details(details, complete=agent.status != Agent.Status.APPLICANT))
    except BadFields as refusal:
        problems |= refusal.by_field
    rules = _rules(values["country"])
    for name in CHANGEABLE:
        if values[name] and name not in DETAIL_FIELDS:
            try:
                values[name] = model_field(name).clean(rules.get(name, str)(printable(values[name])), None)
            except ValidationError as error:
                problems[name] = " ".join(error.messages)
    if problems := _gaps(values) | problems:
        raise BadFields(problems)
    return {name: values[name] for name in CHANGEABLE if values[name] != present[name]}


def _rules(country: str) -> dict[str, Callable[[str], str]]:
    return {
        "iban": clean_iban,
        "lei": clean_lei,
        "acer_code": clean_acer_code,
        "invoicing_postcode": partial(clean_postcode, country=country),
        **{f"{purpose}_phone": _clean_phone for purpose in Contact.Purpose},
    }


def _gaps(values: Values) -> dict[str, str]:
    gaps = {}
    if any(values[name] for name in INVOICING_ADDRESS):
        needed = [name for name in INVOICING_ADDRESS if values["country"] == "ES" or name != "invoicing_province"]
        gaps = {name: _("Give the whole invoicing address, or none of it.") for name in needed if not values[name]}
    for purpose in Contact.Purpose:
        reachable = values[f"{purpose}_email"] or values[f"{purpose}_phone"]
        if reachable and not values[f"{purpose}_name"]:
            gaps[f"{purpose}_name"] = _("Give the contact’s name.")
        elif values[f"{purpose}_name"] and not reachable:
            gaps[f"{purpose}_email"] = _("Give the contact’s email address or telephone number.")
    return gaps


def clean_iban(text: str) -> str:
    if not iban.is_valid(text):
        raise ValidationError(_("“%s” is not an IBAN: its country, length or check digits are wrong.") % text)
    return str(iban.compact(text))


def clean_lei(text: str) -> str:
    code = str(lei.compact(text))
    # The library checks the digits but not the length.
    if not re.fullmatch(r"[A-Z0-9]{18}[0-9]{2}", code) or not lei.is_valid(code):
        raise ValidationError(_("“%s” is not an LEI: it has 20 characters, and its check digits must match.") % text)
    return code


def clean_acer_code(text: str) -> str:
    code = text.replace(" ", "").upper()
    if not re.fullmatch(r"[A-Z0-9_]{9}\.[A-Z]{2}", code):
        raise ValidationError(_("“%s” is not an ACER code: nine characters, a full stop and two letters.") % text)
    return code


def _clean_phone(text: str) -> str:
    if not re.fullmatch(r"\+?[0-9]{6,15}", re.sub(r"[ ().-]", "", text)):
        raise ValidationError(_("“%s” is not a telephone number, such as +34 910 000 000.") % text)
    return text
