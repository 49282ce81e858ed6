import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from products.catalogue import catalogue
from products.contracts import stored
from products.switching.switch import switch_segment
from reporting.yearly.models import YearlyFiles
from reporting.yearly.prepare import prepare_due
from tests.factories import market_time
from trading.models import DailyPrice
from trading.resources import IndexResource, ResultResource

XLSX, CSV = "/yearly/MIBGAS_Data_2026.xlsx", "/yearly/MIBGAS_Data_2026.csv"
HEADER = "Trading day;Product;Place of delivery;Area;First Day Delivery;Last Day Delivery;Last Price;Source\n"
midnight = datetime.fromisoformat


def take(rows, kind=ResultResource, header=HEADER):
    return kind().import_file(io.BytesIO((header + rows).encode()), "file.csv")


def book(client):
    prepare_due()
    return openpyxl.load_workbook(io.BytesIO(client.get(XLSX).content))


def rows(client, sheet="Trading Data PVB&VTP"):
    return list(book(client)[sheet].iter_rows(min_row=2, values_only=True))


def last_prices(client):
    return [(row[1], row[8]) for row in rows(client)]


def test_own_sessions_have_relative_names_and_wait_for_the_close(client, closed_day, publish):
    publish("GMES 2702", "2026-11-03", closed=False, auction="31")
    month, year = rows(client)
    days = [midnight("2026-11-02"), midnight("2027-02-01"), midnight("2027-02-28")]
    assert month[:6] == (days[0], "GMES_M+3", "PVB", "ES", *days[1:])
    assert month[6:] == (30.15, 30, 30.2, None, None, None, 30.4, 29.9, 1.25, None, None, 2800)
    assert year[1] == "GYES_Y+2"
    page = client.get("/yearly/").text
    assert XLSX in page
    assert CSV in page
    assert "This market" in page


def test_a_correction_shows_and_nothing_else_renews_a_file(client, publish, set_clock, django_assert_max_num_queries):
    publish("GQES 27Q1", "2026-11-02", last="30.10")
    prepare_due()
    first = client.get(CSV)
    assert first.text.endswith("\r\n02/11/2026;GQES_Q+1;PVB;ES;01/01/2027;31/03/2027;30.1;\r\n")
    set_clock("2026-11-04 09:00")
    take("03/11/2025;GMAES;PVB;ES;01/12/2025;31/12/2025;31;M\n")
    prepare_due()
    assert client.get(CSV, headers={"If-None-Match": first["ETag"]}).status_code == 304
    with django_assert_max_num_queries(15) as idle:
        prepare_due()
    assert not any("reference" in query["sql"] for query in idle)

    publish("GQES 27Q1", "2026-11-02", version=2, last="30.25")
    assert client.get(CSV).content == first.content
    assert last_prices(client) == [("GQES_Q+1", 30.25)]
    assert client.get(CSV, headers={"If-None-Match": first["ETag"]}).text.endswith(";30.25;\r\n")


def test_corrected_imports_show_but_not_before_their_day_is_over(client, publish, set_clock):
    take("02/11/2026;GMAES;PVB;ES;01/12/2026;31/12/2026;31;M\n03/11/2026;GMAES;PVB;ES;01/12/2026;31/12/2026;33;M\n")
    assert last_prices(client) == [("GMAES", 31)]
    take("02/11/2026;GMAES;PVB;ES;01/12/2026;31/12/2026;32;M\n")
    assert last_prices(client) == [("GMAES", 32)]
    set_clock("2026-11-04 00:01")
    assert last_prices(client) == [("GMAES", 33), ("GMAES", 32)]
    for price in (28, 29):
        take(f"2026-11-02,PVB-LPI,{price},MIBGAS\n2026-11-02,TTF,27,Other\n", IndexResource, "day,index,price,source\n")
        assert rows(client, "MIBGAS Indexes") == [(midnight("2026-11-02"), price, *[None] * 7)]
    assert YearlyFiles.objects.get().publishers == ["MIBGAS"]


def test_a_live_instance_prefers_its_own_figures_and_a_test_instance_the_imported(client, closed_day, monkeypatch):
    take("02/11/2026;GMES_M+3;PVB;ES;01/02/2027;28/02/2027;41;M\n02/11/2026;GYES_Y+2;PVB;ES;1/1/2028;31/12/2028;42;A\n")
    assert last_prices(client) == [("GMES_M+3", 41), ("GYES_Y+2", 42)]
    for module in ("contents", "prepare"):
        monkeypatch.setattr(f"reporting.yearly.{module}.is_test", lambda: False)
    assert last_prices(client) == [("GMES_M+3", 30.2), ("GYES_Y+2", 42)]
    assert [row[1] for row in rows(client, "Sources")] == ["This market", "MIBGAS"]


def test_a_spot_product_and_a_future_with_one_name_share_a_row(client, publish):
    switch_segment(None, "spot", True, "Launch")
    future, spot = (
        each.code
        for each in catalogue("mibgas").listed_on(date(2026, 11, 2))
        if (each.place, each.tenor, each.first_delivery) == ("TVB", "day", date(2026, 11, 3))
    )
    publish(future, "2026-11-02", volume_mwh=0, otc_volume_mwh="500")
    publish(spot, "2026-11-02", volume_mwh=70, last="29")
    assert [(row[1], row[8], *row[16:]) for row in rows(client, "Trading Data TVB")] == [("TVB_D+1", 29, 500, 70)]


def test_the_otf_leaves_no_trace(client, closed_day, set_clock):
    switch_segment(None, "cimd", True, "Launch")
    prepare_due()
    before = list(YearlyFiles.objects.values())
    set_clock("2026-11-03 20:00")
    contract = stored(catalogue("cimd").resolve("Spanish Baseload 2702"))
    published = {"version": 1, "published_at": market_time("2026-11-03 20:00"), "closed": True}
    DailyPrice.objects.create(contract=contract, day=date(2026, 11, 3), last=Decimal(50), **published)
    prepare_due()
    assert len(before) == 1
    assert list(YearlyFiles.objects.values()) == before


def test_text_stays_text_and_our_files_import_again(client, publish):
    take("02/11/2026;GMAES;PVB;=1+1;01/12/2026;31/12/2026;-0.5;=2+2\n")
    sheet = book(client)["Trading Data PVB&VTP"]
    assert [(sheet[cell].data_type, sheet[cell].value) for cell in ("D2", "L2")] == [("s", "=1+1"), ("s", "=2+2")]
    assert ";'=1+1;01/12/2026;31/12/2026;-0.5;" in client.get(CSV).text
    for path in (XLSX, CSV):
        again = ResultResource().import_file(io.BytesIO(client.get(path).content), "file")
        assert again.summary() == "0 new, 0 updated, 1 unchanged."


@pytest.mark.parametrize("name", ["2025.csv", "2026.stamp", f"{10**30}.xlsx"])
def test_there_is_no_other_file(client, closed_day, name):
    prepare_due()
    assert client.get(f"/yearly/MIBGAS_Data_{name}").status_code == 404
