import io
from datetime import date
from decimal import Decimal

import pytest

from common.models import Instance
from reporting import published
from trading.resources import ResultResource

RESULTS = """Trading day;Product;Place of delivery;Area;First Day Delivery;Last Day Delivery;Reference Price
29/10/2026;GMES_M+3;PVB;ES;01/01/2027;31/01/2027;41.11
31/10/2026;GWDES;PVB;ES;31/10/2026;31/10/2026;49.99
02/11/2026;GMES_M+2;PVB;ES;01/01/2027;31/01/2027;42.22
03/11/2026;GMES_M+2;PVB;ES;01/01/2027;31/01/2027;43.33
04/11/2026;GMES_M+2;PVB;ES;01/01/2027;31/01/2027;44.44
"""


@pytest.fixture(autouse=True)
def imported(publish):
    ResultResource().import_file(io.BytesIO(RESULTS.encode()), "results.csv")


def test_pages_and_the_report_name_the_source(client):
    front = client.get("/").text
    assert "42.22" in front
    assert "Source: MIBGAS" in front
    assert "This market" not in front
    history = client.get("/contracts/mibgas/GMES 2701/").text
    assert history.count('<span class="badge warning">MIBGAS</span>') == 2
    assert 'class="series imported"' in history
    assert client.get("/prices/2026-11-02.csv").text.endswith(",42.22,,,,,,,closed,MIBGAS,1\n")


def test_days_from_today_on_are_hidden(client):
    for path in ("/", "/?day=2026-11-03", "/?day=2026-11-04", "/contracts/mibgas/GMES 2701/"):
        page = client.get(path).text
        assert "43.33" not in page
        assert "44.44" not in page
    assert client.get("/prices/2026-11-03.csv").status_code == 404
    assert published.day_after(date(2026, 11, 2)) is None


def test_paging_visits_both_kinds_of_day_but_not_one_of_reference_prices_alone(publish):
    publish("GMES 2701", "2026-10-30", reference="30")
    assert [published.day_after(date(2026, 10, day)) for day in (28, 29, 30)] == [
        date(2026, 10, 29),
        date(2026, 10, 30),
        date(2026, 11, 2),
    ]
    assert published.day_before(date(2026, 11, 2)) == date(2026, 10, 30)
    assert published.day_before(date(2026, 10, 30)) == date(2026, 10, 29)


@pytest.mark.parametrize(
    ("mode", "price", "source"), [(Instance.Mode.TEST, "42.22", "MIBGAS"), (Instance.Mode.LIVE, "30", "")]
)
def test_which_wins_where_both_have_the_day(publish, monkeypatch, mode, price, source):
    monkeypatch.setattr(published, "is_test", lambda: mode == Instance.Mode.TEST)
    publish("GMES 2701", "2026-11-02", reference="30")
    publish("GYES 28", "2026-11-02", reference="25")
    rows = published.sheet_of(date(2026, 11, 2)).rows
    assert len(rows) == 2
    assert {row.contract.code: (row.reference, row.source) for row in rows} == {
        "GMES 2701": (Decimal(price), source),
        "GYES 28": (25, ""),
    }
