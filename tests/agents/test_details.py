from dataclasses import replace

import pycountry
import pytest
from lxml import etree

from agents.countries import country_choices
from agents.details import AgentDetails, clean_details
from common.errors import BadFields

# The EIC is the example in python-stdnum's documentation of the scheme.
BARE = AgentDetails("Example Gas, S.A.", "22XWATTPLUS----G")


def cleaned(**values):
    return clean_details(replace(BARE, **values))


@pytest.mark.parametrize(
    ("typed", "country", "stored", "stored_country"),
    [
        ("esb00000000", "", "ESB00000000", "ES"),
        ("B-00.000.000", "España", "ESB00000000", "ES"),
        ("ESN0000000J", "", "ESN0000000J", ""),
        ("ESN0000000J", "NL", "ESN0000000J", "NL"),
        ("FR 40 303 265 045", "fra", "FR40303265045", "FR"),
        ("K7399859412", "FR", "FRK7399859412", "FR"),
        ("U13585627", "AT", "ATU13585627", "AT"),
        ("094259216", "GR", "EL094259216", "GR"),
        ("GR094259216", "", "EL094259216", "GR"),
        ("743110157", "IT", "IT00743110157", "IT"),
        ("980 7806 84", "UK", "GB980780684", "GB"),
        ("XI980780684", "GB", "XI980780684", "GB"),
        ("CHE-107.787.577", "", "CHE107787577", "CH"),
        ("107787577", "Switzerland", "CHE107787577", "CH"),
        ("CHE-107.787.577 IVA", "CH", "CHE107787577IVA", "CH"),
        ("NO 995 525 828 MVA", "", "NO995525828MVA", "NO"),
        ("995525828", "NO", "NO995525828", "NO"),
        ("12-3456789", "US", "US123456789", "US"),
        ("US123456789", "US", "US123456789", "US"),
    ],
)
def test_a_vat_number_is_stored_with_its_prefix(typed, country, stored, stored_country):
    details = cleaned(vat_id=typed, country=country)
    assert (details.vat_id, details.country) == (stored, stored_country)
    assert clean_details(details) == details


@pytest.mark.parametrize(
    ("values", "field", "cause"),
    [
        ({"eic": "22XWATTPLUS----X"}, "eic", "check character"),
        ({"eic": "22XWATT"}, "eic", "16 characters"),
        ({"eic": "10YES-REE------0"}, "eic", "party"),
        ({"name": " "}, "name", "required"),
        ({"name": "Example\x00Gas"}, "name", "control character"),
        ({"name": "x" * 201}, "name", "200"),
        ({"vat_id": "ESB00000001"}, "vat_id", "check digit"),
        ({"vat_id": "GB980780685", "country": "US"}, "vat_id", "check digit"),
        ({"vat_id": "CHE107787578"}, "vat_id", "Switzerland"),
        ({"vat_id": "995525829", "country": "NO"}, "vat_id", "Norway"),
        ({"vat_id": "B00000000"}, "vat_id", "prefix"),
        ({"vat_id": "none", "country": "US"}, "vat_id", "digits"),
        ({"vat_id": "ESB00000000", "country": "FR"}, "vat_id", "country of the address"),
        ({"country": "Atlantis"}, "country", "not a country"),
        ({"country": "CW"}, "country", "Facturae"),
        ({"country": "ES", "postcode": "53001"}, "postcode", "Spanish postcode"),
        ({"country": "ES", "postcode": "280"}, "postcode", "Spanish postcode"),
        ({"email": "office"}, "email", "valid email"),
    ],
)
def test_a_bad_detail_is_named_with_its_cause(values, field, cause):
    with pytest.raises(BadFields) as refusal:
        cleaned(**values)
    assert list(refusal.value.by_field) == [field]
    assert cause in refusal.value.by_field[field]


def test_a_postcode_gets_back_the_zero_that_a_spreadsheet_dropped():
    assert cleaned(country="ES", postcode="8001").postcode == "08001"
    assert cleaned(country="CH", postcode="8001").postcode == "8001"


def test_a_true_name_is_kept_whole_though_facturae_has_no_room_for_it():
    details = cleaned(name="N" * 120, province="Santa Cruz de Tenerife")
    assert (len(details.name), details.province) == (120, "Santa Cruz de Tenerife")


def test_a_province_is_needed_in_spain_only():
    assert "province" in cleaned(country="ES").missing()
    assert "province" not in cleaned(country="PT").missing()


def test_the_countries_offered_are_those_of_the_facturae_schema(shared):
    schema = etree.parse(next((shared / "data/facturae/xsd").glob("*3_2_2*")))
    allowed = set(schema.xpath("//*[@name='CountryType']//@value"))
    expected = {country.alpha_2 for country in pycountry.countries if country.alpha_3 in allowed}
    assert {code for code, _name in country_choices()} == expected
