"""The countries that an agent may be in."""

import gettext
from functools import cache

import pycountry
from django.utils.translation import get_language
from stdnum.eu.vat import MEMBER_STATES

# ISO 3166 has these, but Facturae's closed list does not, so no invoice could be addressed there.
NOT_IN_FACTURAE = frozenset(
    ["AQ", "AX", "BL", "BQ", "BV", "CC", "CW", "CX", "GS", "HM", "IO", "MF", "SS", "SX", "TF", "UM"]
)
EUROPEAN_UNION = frozenset(code.upper() for code in MEMBER_STATES) - {"XI"}


def find_country(text: str) -> str | None:
    """The two-letter code for an ISO code, or for a name in English or Spanish."""
    return _spellings().get(text.casefold())


def country_name(code: str) -> str:
    country = pycountry.countries.get(alpha_2=code)
    return _name(country, get_language() or "en") if country else code


def country_choices() -> list[tuple[str, str]]:
    codes = {country.alpha_2 for country in pycountry.countries} - NOT_IN_FACTURAE
    return sorted(((code, country_name(code)) for code in codes), key=lambda choice: choice[1])


def _name(country: pycountry.db.Country, language: str) -> str:
    return _catalogue(language).gettext(getattr(country, "common_name", country.name))


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)


@cache
def _spellings() -> dict[str, str]:
    spellings = {"uk": "GB", "el": "GR"}
    for country in pycountry.countries:
        for spelling in (country.alpha_2, country.alpha_3, country.name, _name(country, "en"), _name(country, "es")):
            spellings[spelling.casefold()] = country.alpha_2
    return spellings
