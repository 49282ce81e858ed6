"""An agent's details, checked as they are entered so that nothing is found wanting on invoice day."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from typing import Self

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from agents.countries import NOT_IN_FACTURAE, country_name, find_country
from agents.identifiers import clean_eic, clean_vat_id, country_of_vat_id
from agents.models import Agent
from common.errors import BadFields

FIVE_DIGIT_POSTCODES = {"ES", "DE", "FI", "FR", "IT", "US"}


@dataclass(frozen=True)
class AgentDetails:
    name: str
    eic: str
    vat_id: str = ""
    address: str = ""
    postcode: str = ""
    town: str = ""
    province: str = ""
    country: str = ""
    email: str = ""

    @classmethod
    def of(cls, agent: Agent) -> Self:
        return cls(**{name: getattr(agent, name) for name in DETAIL_FIELDS})

    def missing(self) -> list[str]:
        """The fields that admission still needs. Abroad, the town stands in for a province."""
        optional = [] if self.country == "ES" else ["province"]
        return [name for name in DETAIL_FIELDS if not getattr(self, name) and name not in optional]


DETAIL_FIELDS = [field.name for field in fields(AgentDetails)]


def clean_details(details: AgentDetails, *, complete: bool = False) -> AgentDetails:
    """The details as they are stored. An applicant needs only a name and an EIC; `complete` asks for the rest."""
    values = {name: tidy(text) for name, text in asdict(details).items()}
    problems: dict[str, str] = {}

    def clean(name: str, rule: Callable[[str], str]) -> None:
        if values[name] and name not in problems:
            try:
                values[name] = rule(values[name])
            except ValidationError as error:
                problems[name] = " ".join(error.messages)

    for name in DETAIL_FIELDS:
        clean(name, printable)
    clean("eic", clean_eic)
    clean("country", _clean_country)
    clean("vat_id", lambda text: clean_vat_id(text, "" if "country" in problems else values["country"]))
    if not values["country"] and "vat_id" not in problems:
        values["country"] = country_of_vat_id(values["vat_id"])
    clean("postcode", lambda text: clean_postcode(text, values["country"]))
    for field in Agent._meta.fields:
        if field.name in values:
            clean(field.name, lambda text, field=field: field.clean(text, None))  # type: ignore[misc]

    cleaned = AgentDetails(**values)
    for name in cleaned.missing():
        if name in ("name", "eic"):
            problems[name] = _("This is required.")
        elif complete:
            problems[name] = _("This is required of an admitted agent (rule 6.2.3).")
    if problems:
        raise BadFields(problems)
    return cleaned


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def printable(text: str) -> str:
    if any(unicodedata.category(character) in ("Cc", "Cs", "Cn") for character in text):
        raise ValidationError(_("This has a control character, which an invoice cannot carry."))
    return text


def _clean_country(text: str) -> str:
    code = find_country(text)
    if code is None:
        raise ValidationError(_("“%s” is not a country. Give its two-letter code, such as ES.") % text)
    if code in NOT_IN_FACTURAE:
        raise ValidationError(
            _("Facturae has no code for %s, so an agent there cannot be invoiced.") % country_name(code)
        )
    return code


def clean_postcode(text: str, country: str) -> str:
    postcode = text.upper()
    if country in FIVE_DIGIT_POSTCODES and re.fullmatch(r"[0-9]{4}", postcode):
        postcode = "0" + postcode  # A spreadsheet drops the leading zero.
    if country == "ES" and not re.fullmatch(r"(0[1-9]|[1-4][0-9]|5[0-2])[0-9]{3}", postcode):
        raise ValidationError(_("“%s” is not a Spanish postcode: five digits that begin with 01 to 52.") % text)
    return postcode
