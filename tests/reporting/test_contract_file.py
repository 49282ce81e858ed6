import pytest

from tests.switches import run_segments

pytestmark = pytest.mark.django_db


def lines(client, venue, day):
    return client.get(f"/contracts/{venue}.csv", {"day": day}).text.splitlines()


def test_the_file_gives_each_contracts_nominal_value_and_days(client):
    run_segments("omip")
    header, *rows = lines(client, "omip", "2026-12-21")
    assert header == (
        "code,segment,family,tenor,place,volume_mwh,first_trading_day,last_trading_day,first_delivery,last_delivery,"
        "tick,tick_value,min_quantity,quantity_step,"
        "registration_tick,registration_tick_value,registration_min_quantity,registration_quantity_step,order_book"
    )
    assert (
        "FGE Q1-27,omip,FGE,quarter,PVB,90,2026-01-02,2026-12-30,2027-01-01,2027-03-31,"
        "0.025,2.250,120,10,0.001,0.090,1,1,yes"
    ) in rows
    # 6 days, 4 weekends, 3 weeks, the balance, 3 months, 4 quarters, 3 seasons and 2 years.
    assert len(rows) == 26


def test_a_day_without_a_session_has_the_contracts_that_stay_open(client):
    run_segments("omip")
    codes = {row.split(",")[0] for row in lines(client, "omip", "2026-12-26")}
    assert {"FGE M Jan-27", "FGE D Tu29Dec-26"} <= codes
    assert not {"FGE WE 52-26", "FGE BoM 25Dec-26", "FGE WE 03-27"} & codes


def test_what_is_switched_off_is_not_published(client, set_clock):
    set_clock("2026-12-21 10:00")
    assert client.get("/contracts/omip.csv").status_code == 404
    assert client.get("/contracts/?venue=omip").status_code == 404
    page = client.get("/contracts/").text
    assert "GMES 2702" in page
    assert "OMIP" not in page
    assert "WD AVB" not in page + client.get("/contracts/mibgas.csv").text
    run_segments("spot", "omip")
    assert "WD AVB Mo261221" in client.get("/contracts/").text
    assert "FGE WkDs53-26" in client.get("/contracts/?venue=omip").text


@pytest.mark.parametrize("path", ["/contracts/", "/contracts/mibgas.csv"])
@pytest.mark.parametrize("day", ["soon", "9999-12-31"])
def test_a_bad_day_is_refused_with_its_cause(client, path, day):
    response = client.get(path, {"day": day})
    assert response.status_code == 400
    assert "from 2000 to 2090" in response.text
