from django.urls import resolve, reverse

from common.token_buckets import LocalBuckets
from reporting.public_api.access import PublicAPIMixin
from tests.factories import make_agent
from tests.site.test_routes import named_routes

API = "/api/v1/public"


def test_a_days_prices_in_each_version(client, closed_day, publish):
    publish("GMES 2702", "2026-11-02", version=2, reference="31.11")
    latest, first = client.get(f"{API}/prices/").json(), client.get(f"{API}/prices/?day=2026-11-02&version=1").json()
    assert (latest["day"], latest["version"], latest["superseded"]) == ("2026-11-02", 2, False)
    assert [(each["version"], each["corrects"]) for each in latest["versions"]] == [(1, []), (2, ["GMES 2702"])]
    assert (latest["results"][0]["reference"], latest["results"][0]["corrected"]) == ("31.11", True)
    assert first["superseded"]
    assert first["results"][0] == {
        "day": "2026-11-02",
        "venue": "mibgas",
        "product": "GMES 2702",
        "family": "PVB",
        "tenor": "month",
        "place": "PVB",
        "first_delivery": "2027-02-01",
        "last_delivery": "2027-02-28",
        "reference": "30.15",
        "auction": "30.00",
        "last": "30.20",
        "maximum": "30.40",
        "minimum": "29.90",
        "spread_percent": "1.25",
        "volume_mwh": 2800,
        "closed": True,
        "corrected": False,
        "imported_from": "",
    }


def test_a_contracts_history_between_two_days(client, publish):
    for day, price in ("2026-10-28", "28"), ("2026-10-29", "29"), ("2026-10-30", "30"), ("2026-11-02", "32"):
        publish("GMES 2702", day, reference=price)
    history = client.get(f"{API}/contracts/mibgas/GMES 2702/history/?since=2026-10-29&until=2026-10-30").json()
    assert [row["reference"] for row in history["results"]] == ["29.00", "30.00"]


def test_the_contracts_of_a_day(client, publish):
    listed = {each["product"]: each for each in client.get(f"{API}/contracts/").json()["results"]}
    assert (listed["GMES 2702"]["volume_mwh"], listed["GMES 2702"]["tick"]) == (28, "0.01")
    assert client.get(f"{API}/contracts/?day=2026-11-01").json() == {"results": []}


def test_the_calendar(client, publish):
    calendar = client.get(f"{API}/calendar/").json()
    assert calendar["trading_days"][:2] == ["2026-01-02", "2026-01-05"]
    # Epiphany, a national holiday.
    assert "2026-01-06" not in calendar["working_days"]


def test_bad_input_is_named(client, closed_day):
    for path, status, words in [
        ("prices/?day=2026-02-30", 400, "day:"),
        ("prices/?version=2", 404, "Its latest is version 1."),
        ("prices/?venue=nowhere", 400, "Choose from: mibgas"),
        ("prices/?venue=%00", 400, "venue:"),
        ("contracts/?day=9999-12-31", 400, "day:"),
        ("calendar/?year=0", 400, "year:"),
        ("contracts/mibgas/GMES 2713/history/", 404, "does not exist"),
        ("contracts/nowhere/GMES 2702/history/", 404, "no venue"),
    ]:
        response = client.get(f"{API}/{path}")
        assert (response.status_code, response["Cache-Control"]) == (status, "no-store"), path
        assert words in response.json()["detail"]
    for edge in ("2000-01-03", "2099-12-31"):
        assert client.get(f"{API}/contracts/?day={edge}").status_code == 200
    assert client.post(f"{API}/prices/").status_code == 405


def test_an_etag_holds_until_the_next_publication(client, closed_day, publish):
    first = client.get(f"{API}/prices/")
    assert first["Cache-Control"] == "public, max-age=5"
    known = {"If-None-Match": first["ETag"]}
    again = client.get(f"{API}/prices/", headers=known)
    assert (again.status_code, again.content, again["ETag"]) == (304, b"", first["ETag"])
    publish("GMES 2702", "2026-11-02", version=2, reference="31.11")
    assert client.get(f"{API}/prices/", headers=known).status_code == 200


def test_each_client_has_one_allowance_for_all_routes(client, db, settings, monkeypatch):
    settings.PUBLIC_READS_PER_SECOND = 1
    seconds = [0]
    buckets = LocalBuckets(lambda: seconds[0])
    monkeypatch.setattr("reporting.public_api.access.buckets", lambda: buckets)

    def ask(address, route="calendar", **headers):
        return client.get(f"{API}/{route}/", REMOTE_ADDR=address, headers=headers)

    assert {ask(f"2001:db8::{number}").status_code for number in range(10)} == {200}
    refused = ask("2001:db8::99", "trades", **{"X-Forwarded-For": "192.0.2.7"})
    assert (refused.status_code, refused["Retry-After"], refused.json()["code"]) == (429, "1", "rate_limited")
    assert ask("2001:db8:0:1::1").status_code == ask("192.0.2.1").status_code == 200
    seconds[0] = 1
    assert ask("2001:db8::1").status_code == 200
    seconds[0] = 100
    ask("192.0.2.2")
    assert len(buckets._full_at) == 1


def test_every_public_route_is_treated_alike():
    for name, arguments in named_routes():
        if name.startswith("api:"):
            path = reverse(name, kwargs=dict.fromkeys(arguments, 1))
            assert issubclass(resolve(path).func.cls, PublicAPIMixin) == path.startswith(API), name


def test_the_curve(client, closed_day, publish):
    publish("GMES 2701", "2026-11-02", reference="33")
    [curve] = client.get(f"{API}/curve/").json()["results"]
    assert [(each["product"], each["price"]) for each in curve["points"]] == [
        ("GMES 2701", "33.00"),
        ("GMES 2702", "30.20"),
    ]


def test_the_agents_without_their_private_details(client, publish):
    agent = make_agent("Example Gas, S.A.")
    make_agent(status="applicant", admitted_on=None)
    assert client.get(f"{API}/agents/").json()["results"] == [
        {"name": agent.name, "eic": agent.eic, "country": "ES", "segments": ["futures"], "market_maker": False}
    ]
