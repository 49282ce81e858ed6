"""EICs and VAT numbers: checked, and written one way."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from stdnum import exceptions
from stdnum.ch import uid
from stdnum.eu import eic
from stdnum.no import orgnr
from stdnum.util import get_cc_module

from agents.countries import EUROPEAN_UNION, country_name, find_country

COUNTRY_OF_PREFIX = {"EL": "GR", "XI": "GB"}
# Swiss and Norwegian VAT numbers are the company's number and a suffix, which people and ENTSO-E often leave out.
WITHOUT_SUFFIX = {"CH": uid, "NO": orgnr}
# Spain gives such numbers to foreign companies, so they do not tell where a company is.
NON_RESIDENT_PREFIX = "ESN"


def clean_eic(text: str) -> str:
    code = "".join(text.split()).upper()
    if len(code) != 16:
        problem = _("“%s” is not an EIC, which has 16 characters.")
    elif not eic.is_valid(code):
        problem = _("“%s” is not an EIC: its check character does not match.")
    elif code[2] != "X":
        problem = _("“%s” is not the EIC of a party, whose third character is X.")
    else:
        return code
    raise ValidationError(problem % text)


def clean_vat_id(text: str, country: str) -> str:
    """The number with its country's prefix. `country`, the address's, supplies a prefix that is missing."""
    number = re.sub(r"[\s.,/-]", "", text).upper()
    if not re.fullmatch(r"(?=.*[0-9])[A-Z0-9&Ñ+*]{3,30}", number):
        raise ValidationError(_("“%s” is not a VAT number: it must have 3 to 30 letters and digits.") % text)
    prefix = number[:2] if number[:2] in COUNTRY_OF_PREFIX or find_country(number[:2]) == number[:2] else ""
    vat_id = (prefix and _checked(prefix, number[2:])) or (country and _checked(country, number))
    if vat_id:
        # Outside the EU a company may well be known by a foreign registration; inside it, VAT depends on the match.
        if country in EUROPEAN_UNION and country_of_vat_id(vat_id) not in (country, ""):
            problem = _("“%(number)s” is not a VAT number of %(country)s, the country of the address.")
            raise ValidationError(problem % {"number": text, "country": country_name(country)})
        return vat_id
    if country and not get_cc_module(country, "vat") and not _has_rule(prefix):
        return _unchecked(country, number)
    issuer = COUNTRY_OF_PREFIX.get(prefix, prefix) if _has_rule(prefix) else country
    if not issuer:
        raise ValidationError(_("“%s” cannot be checked: give its country’s prefix, or the country.") % text)
    problem = _("“%(number)s” is not a VAT number of %(country)s: its form or its check digit is wrong.")
    raise ValidationError(problem % {"number": text, "country": country_name(issuer)})


def country_of_vat_id(vat_id: str) -> str:
    return "" if vat_id.startswith(NON_RESIDENT_PREFIX) else COUNTRY_OF_PREFIX.get(vat_id[:2], vat_id[:2])


def _has_rule(prefix: str) -> bool:
    return bool(prefix and get_cc_module(COUNTRY_OF_PREFIX.get(prefix, prefix), "vat"))


def _checked(prefix: str, number: str) -> str:
    country = COUNTRY_OF_PREFIX.get(prefix, prefix)
    prefix = "EL" if country == "GR" else prefix
    if country == "CH":
        number = "CHE" + number.removeprefix("E")
    elif country == "IT":
        number = number.zfill(11)  # A spreadsheet drops the leading zeros.
    for rule in filter(None, [get_cc_module(country, "vat"), WITHOUT_SUFFIX.get(country)]):
        try:
            valid = rule.validate(number)
        except exceptions.ValidationError:
            continue
        return prefix + valid.removeprefix(prefix)
    return ""


def _unchecked(country: str, number: str) -> str:
    """For a country with no known check digit, only Facturae's length applies."""
    bare = number.removeprefix(country)
    if not 3 <= len(bare) <= 28:
        raise ValidationError(_("“%s” is not a tax number: it must have 3 to 28 letters and digits.") % bare)
    return country + bare
