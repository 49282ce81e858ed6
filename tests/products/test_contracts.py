from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction

from products.catalogue import catalogue
from products.contracts import stored, stored_many
from products.models import Contract

pytestmark = pytest.mark.django_db


def contracts(*arguments):
    call_command("contracts", *arguments, stdout=(out := StringIO()), stderr=StringIO())
    return out.getvalue().splitlines()


def test_the_command_prints_each_contract_of_a_range_once():
    header, *rows = contracts("--venue", "mibgas", "--date", "2018-04-03", "--to", "2018-04-05")
    assert header == (
        "code,family,tenor,first_delivery,last_delivery,first_trading_day,last_trading_day,volume_mwh,tick,order_book"
    )
    assert rows.count("GQES 19Q2,PVB,quarter,2019-04-01,2019-06-30,2018-04-03,2019-03-28,91,0.01,yes") == 1
    assert "GBoMES 1804-05,PVB,bom,2018-04-05,2018-04-30,2018-04-04,2018-04-04,26,0.001,no" in rows


def test_a_closed_day_has_only_the_header():
    assert len(contracts("--venue", "omip", "--date", "2026-12-25")) == 1


def test_what_trades_every_day_is_printed_on_a_holiday():
    assert contracts("--date", "2026-12-25")[1:] == [
        "TVB WD Fr261225,SPOT,day,2026-12-25,2026-12-25,2026-12-25,2026-12-25,1,0.01,yes",
        "TVB DA Sa261226,SPOT,day,2026-12-26,2026-12-26,2026-12-25,2026-12-25,1,0.01,yes",
        "WD AVB Fr261225,SPOT,day,2026-12-25,2026-12-25,2026-12-25,2026-12-25,1,0.01,yes",
        "DA AVB Sa261226,SPOT,day,2026-12-26,2026-12-26,2026-12-25,2026-12-25,1,0.01,yes",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["--venue", "nowhere"], "no venue"), (["--date", "2026-11-03", "--to", "2026-11-02"], "is before")],
)
def test_bad_arguments_exit_2(arguments, cause):
    with pytest.raises(CommandError, match=cause) as refusal:
        contracts(*arguments)
    assert refusal.value.returncode == 2


def test_a_listing_is_stored_once():
    listings = catalogue("mibgas").listed_on(date(2026, 11, 3))
    first = stored(listings[0])
    rows = stored_many(listings + listings)
    assert rows[first.code].pk == first.pk
    assert Contract.objects.count() == len(rows) == len(listings)


def test_a_row_that_was_rolled_back_is_made_again():
    listing = catalogue("mibgas").resolve("GMES 2702")
    with transaction.atomic():
        stored(listing)
        transaction.set_rollback(True)
    assert stored(listing) == Contract.objects.get(code="GMES 2702", volume_mwh=28)
