from datetime import date

import pytest
from lxml import etree

from products.catalogue import catalogue
from products.venues import all_venues
from reporting.remit.contracts import ReportedContract
from reporting.remit.files import NAMESPACE
from tests.reporting.remit.conftest import table


def described(*listings):
    contracts = [
        ReportedContract(
            each, catalogue(each.venue).venue.families[each.family].profile, "<mic>XMIC</mic>", "10YEU-EUROGAS--8"
        ).description
        for each in listings
    ]
    entity = "<reportingEntityID><ace>EXAMPLE00.EU</ace></reportingEntityID>"
    return etree.fromstring(
        f'<REMITTable1 xmlns="{NAMESPACE}">{entity}<contractList>{"".join(contracts)}</contractList></REMITTable1>'
    )


@pytest.mark.django_db
def test_every_contract_of_every_venue_is_valid_and_has_an_identifier_of_its_own(schema):
    listings = {each for venue in all_venues() for each in catalogue(venue.code).offered_on(date(2026, 11, 3))}
    root = described(*listings)
    schema.assertValid(root)
    assert {each.venue for each in listings} == {"mibgas", "omip", "gme", "cimd"}
    assert len(set(table(root[1], "contractId"))) == len(listings)


@pytest.mark.django_db
def test_delivery_profiles():
    codes = ["Spanish Baseload", "Spanish Peaks", "Spanish Off-Peaks", "Germany (16-20)"]
    listings = [catalogue("cimd").resolve(f"{code} 2702") for code in codes]
    contracts = described(*listings, catalogue("mibgas").resolve("GMES 2702"))[1]
    profile = [f"deliveryProfile/{name}" for name in ("daysOfTheWeek", "loadDeliveryStartTime", "loadDeliveryEndTime")]
    assert table(contracts, "energyCommodity", "loadType", "deliveryEndDate", *profile) == [
        "EL BL 2027-02-28 - 00:00:00 24:00:00",
        "EL PL 2027-02-28 MOtoFR 08:00:00 20:00:00",
        "EL OP 2027-02-28 MOtoFR,SAtoSU 00:00:00,20:00:00,00:00:00 08:00:00,24:00:00,24:00:00",
        "EL BH 2027-02-28 - 16:00:00 20:00:00",
        "NG GD 2027-03-01 - 06:00:00 06:00:00",
    ]
    assert table(contracts[-1:], "contractId", "contractName", "contractType") == ["MIBGAS_GMES_2702 GMES 2702 FU"]
