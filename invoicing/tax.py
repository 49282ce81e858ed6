"""Spanish VAT on fees to businesses: a service is taxed where its client is established (Ley 37/1992, art. 69)."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple, Protocol

from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.countries import EUROPEAN_UNION
from common.money import round_half_up_to_cent
from common.revision import current_revision
from invoicing.parties import Party

STANDARD_RATE = Decimal("21.00")
CANARIES_CEUTA_MELILLA_POSTCODES = ("35", "38", "51", "52")


class Regime(models.TextChoices):
    MAINLAND = "mainland", _("Mainland Spain and the Balearics")
    OUTSIDE_VAT_AREA = "outside_vat_area", _("Canaries, Ceuta and Melilla")
    EU = "eu", _("Rest of the EU")
    ELSEWHERE = "elsewhere", _("Outside the EU")
    COMPENSATION = "compensation", _("Compensation, not subject (art. 78.Tres.1.º)")
    EXEMPT_FINANCIAL = "exempt_financial", _("Exempt: financial service (art. 20.Uno.18.º)")
    EXEMPT_BODY = "exempt_body", _("Exempt: diplomatic or international body (art. 22)")
    EXEMPT_OTHER = "exempt_other", _("Exempt on another ground")


@dataclass(frozen=True)
class Wording:
    """Why a line bears no VAT. The law asks for the Spanish, whatever the invoice's language."""

    spanish: str
    english: str
    is_exempt: bool = False

    @property
    def event_code(self) -> str:
        """Facturae's SpecialTaxableEventCode."""
        return "01" if self.is_exempt else "02"


_NOT_SUBJECT = "Operación no sujeta al IVA español (art. 69.Uno.1.º de la Ley 37/1992)"
WORDING: dict[str, Wording] = {
    Regime.OUTSIDE_VAT_AREA: Wording(
        f"{_NOT_SUBJECT}: destinatario establecido en Canarias, Ceuta o Melilla.",
        "Not subject to Spanish VAT: the customer accounts for IGIC or IPSI.",
    ),
    Regime.EU: Wording(
        f"{_NOT_SUBJECT}: inversión del sujeto pasivo (art. 6.1.m del Real Decreto 1619/2012).",
        "Not subject to Spanish VAT: reverse charge.",
    ),
    Regime.ELSEWHERE: Wording(
        f"{_NOT_SUBJECT}: destinatario establecido fuera de la Unión Europea.",
        "Not subject to Spanish VAT: the customer is established outside the European Union.",
    ),
    Regime.COMPENSATION: Wording(
        "Operación no sujeta al IVA: indemnización que no es contraprestación de ningún servicio "
        "(art. 78.Tres.1.º de la Ley 37/1992).",
        "Not subject to VAT: compensation, which is not the price of any service.",
    ),
    Regime.EXEMPT_FINANCIAL: Wording(
        "Operación exenta del IVA (art. 20.Uno.18.º de la Ley 37/1992).",
        "Exempt from VAT as a financial service.",
        is_exempt=True,
    ),
    Regime.EXEMPT_BODY: Wording(
        "Operación exenta del IVA (art. 22 de la Ley 37/1992).",
        "Exempt from VAT as a service to a diplomatic or international body.",
        is_exempt=True,
    ),
    Regime.EXEMPT_OTHER: Wording(
        "Operación exenta del IVA (mención del art. 6.1.j del Real Decreto 1619/2012).",
        "Exempt from VAT.",
        is_exempt=True,
    ),
}


def regime_of(party: Party) -> Regime:
    if party.country != "ES":
        return Regime.EU if party.country in EUROPEAN_UNION else Regime.ELSEWHERE
    postcode = party.registered_postcode or party.postcode
    return Regime.OUTSIDE_VAT_AREA if postcode.startswith(CANARIES_CEUTA_MELILLA_POSTCODES) else Regime.MAINLAND


class Treatment(NamedTuple):
    regime: str
    vat_rate: Decimal


def treatment_of(agent_id: int, buyer: Party, kind: str, day: date) -> Treatment:
    """How a line of that kind is taxed, for a service that ends on that day."""
    # Late, because the models import this module.
    from invoicing.taxation.rules import rules

    return rules(current_revision()).treatment(agent_id, regime_of(buyer), kind, day)


class Taxable(Protocol):
    @property
    def amount(self) -> Decimal: ...
    @property
    def vat_rate(self) -> Decimal: ...
    @property
    def vat_rounding(self) -> Decimal: ...
    @property
    def regime(self) -> str: ...


@dataclass(frozen=True)
class TaxTotal:
    rate: Decimal
    base: Decimal
    # The cent by which a rectification's VAT may differ, so that it and its invoice add up to a fresh calculation.
    rounding: Decimal = Decimal(0)

    @property
    def amount(self) -> Decimal:
        return round_half_up_to_cent(self.base * self.rate / 100) + self.rounding


def totals_by_rate(lines: Iterable[Taxable]) -> list[TaxTotal]:
    """VAT is rounded once for each rate, on the sum of its lines."""
    bases: dict[Decimal, Decimal] = defaultdict(Decimal)
    roundings: dict[Decimal, Decimal] = defaultdict(Decimal)
    for line in lines:
        bases[line.vat_rate] += line.amount
        roundings[line.vat_rate] += line.vat_rounding
    return [TaxTotal(rate, base, roundings[rate]) for rate, base in sorted(bases.items(), reverse=True)]


def wording_for(lines: Iterable[Taxable]) -> list[Wording]:
    return list(dict.fromkeys(WORDING[line.regime] for line in lines if line.regime in WORDING))
