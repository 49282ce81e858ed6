"""The seller and the buyer as an invoice states them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, fields

import pycountry
from django.utils.translation import gettext as _

from agents.countries import NOT_IN_FACTURAE, country_name
from agents.models import Agent
from common.models import Operator

_ADDRESS = ["address", "postcode", "town", "province"]
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


@dataclass(frozen=True)
class Party:
    name: str
    vat_id: str
    eic: str
    address: str
    postcode: str
    town: str
    province: str
    country: str
    email: str
    registry_details: str = ""
    # Where an invoicing address takes the place of the registered one, which still decides the VAT.
    registered_postcode: str = ""

    @classmethod
    def of(cls, company: Agent | Operator) -> "Party":
        details = {field.name: getattr(company, field.name, "") for field in fields(cls)}
        if isinstance(company, Agent):
            # It may be a person's, an invoice does not show it, and an invoice can never be erased.
            details["email"] = ""
            if company.invoicing_address:
                details |= {part: getattr(company, f"invoicing_{part}") for part in _ADDRESS}
                details["registered_postcode"] = company.postcode
        return cls(**{name: _UNPRINTABLE.sub(" ", value).strip() for name, value in details.items()})

    @property
    def country_alpha_3(self) -> str:
        return pycountry.countries.lookup(self.country).alpha_3

    @property
    def country_name(self) -> str:
        return country_name(self.country)

    def problems(self) -> Iterator[str]:
        """Why no valid invoice could name this party."""
        required = {
            _("legal name"): self.name,
            _("VAT number"): self.vat_id,
            _("address"): self.address,
            _("town"): self.town,
            _("country"): self.country,
        }
        if self.country == "ES":
            required[_("province")] = self.province
            if not re.fullmatch(r"[0-9]{5}", self.postcode):
                yield _("A Spanish postcode has five digits.")
        if missing := [label for label, value in required.items() if not value]:
            yield _("Missing: %(details)s.") % {"details": ", ".join(missing)}
        if 0 < len(self.vat_id.removeprefix("ES")) < 3:
            yield _("The VAT number is too short.")
        if self.country and (self.country in NOT_IN_FACTURAE or not pycountry.countries.get(alpha_2=self.country)):
            yield _("Facturae has no code for the country %(country)s.") % {"country": self.country}
