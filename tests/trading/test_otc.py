from datetime import date, time
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from rest_framework.test import APIClient

from agents.access import actor_for, actors_of, owned_by
from agents.intermediaries import add_broker, grant_power, revoke_power
from agents.models import Intermediary, Message, Portfolio, Power
from agents.tokens import issue_token
from agents.users import add_user
from common.models import AuditEntry
from common.revision import current_revision
from invoicing.monthly_run import issue_month
from products.contracts import stored
from tests.factories import api_client_for, make_agent_user, make_eic, make_staff, market_time
from tests.invoicing.builders import fee, lines_of
from tests.trading.conftest import MONTH
from trading import daily_prices, interruptions, kill_switch, sessions
from trading.book_directory import product_named
from trading.models import CcpLimit, DailyPrice, HoursChange, OtcRegistration, Trade
from trading.otc.closing import close_due
from trading.trade_cancellation import cancel_trades

pytestmark = pytest.mark.usefixtures("continuous")

OTC = "/api/v1/otc/"
NO_BOOK = "GMAES 2612"
TODAY = date(2026, 11, 3)
HEADER = "ref,product,buyer,seller,quantity,price"


class Broker:
    def __init__(self, *clients):
        self.company = add_broker(None, "Example Brokers, S.L.", make_eic())
        self.powers = [grant_power(None, self.company, client.agent, TODAY, date(2026, 11, 4)) for client in clients]
        self.user = add_user(None, self.company, f"broker{self.company.pk}", ["broker"])
        self.api = APIClient(HTTP_AUTHORIZATION=f"Token {issue_token(None, self.user, self.company)}")


@pytest.fixture
def broker(ana, ben):
    return Broker(ana, ben)


def register(by, buying, selling, **terms):
    parties = {"buyer": buying.agent.eic, "seller": selling.agent.eic}
    deal = {"ref": "d1", "product": MONTH, "quantity": 100, "price": "30.125", **parties}
    return by.api.post(OTC, deal | terms, format="json")


def decide(by, decision, registered, **body):
    return by.api.post(f"{OTC}{registered.json()['id']}/{decision}/", body, format="json")


def refusal(response):
    return response.status_code, response.json().get("code")


def run_jobs():
    sessions.run_due_steps()
    close_due()
    daily_prices.publish_due()


def test_the_counterparty_confirms_and_both_have_the_trade(ana, ben):
    Portfolio.objects.create(agent=ben.agent, name="hedges")
    registered = register(ana, ana, ben)
    assert (registered.status_code, decide(ana, "confirm", registered).json()["status"]) == (201, "pending")
    assert not Trade.objects.exists()

    for _twice in range(2):
        confirmed = decide(ben, "confirm", registered, portfolio="hedges").json()
    assert (confirmed["status"], confirmed["ref"]) == ("confirmed", None)
    for party, side, portfolio in (ana, "buy", "main"), (ben, "sell", "hedges"):
        [trade] = party.api.get("/api/v1/trades/").json()["results"]
        assert (trade["id"], trade["side"], trade["portfolio"]) == (confirmed["trade"], side, portfolio)
        assert (trade["origin"], trade["price"], trade["volume_mwh"]) == ("otc", "30.125", 2800)
        assert confirmed["trade"] in party.agent.messages.latest("pk").text
    assert AuditEntry.objects.get(action="otc.confirmed").user == ben.user
    assert refusal(decide(ana, "withdraw", registered)) == (409, "not_pending")


def test_a_reference_names_one_registration_of_its_registrant(ana, ben, set_clock):
    first = register(ana, ana, ben)
    assert refusal(register(ana, ana, ben, quantity=101)) == (409, "ref_in_use")
    assert register(ben, ana, ben).status_code == 201
    set_clock("2026-11-03 19:00")
    again = register(ana, ana, ben)
    assert (again.status_code, again.json()["id"]) == (200, first.json()["id"])


@pytest.mark.parametrize(
    ("terms", "code"),
    [
        ({"price": "30.1255"}, "price_off_tick"),
        ({"price": "0.009"}, "price_too_low"),
        ({"price": "1e30"}, "price_too_high"),
        ({"quantity": 0}, "quantity_out_of_range"),
        ({"quantity": 20_001, "product": NO_BOOK}, "quantity_out_of_range"),
        ({"product": "GMES 2612"}, "not_listed"),
        ({"product": "GAS"}, "unknown_product"),
        ({"seller": "21XNOBODY"}, "unknown_party"),
        ({"portfolio": "none"}, "unknown_portfolio"),
        ({"ref": ""}, "invalid"),
    ],
)
def test_bad_terms_are_refused(ana, ben, terms, code):
    assert refusal(register(ana, ana, ben, **terms)) == (400, code)
    assert not OtcRegistration.objects.exists()


def test_others_can_neither_register_see_nor_decide(ana, ben, cruz):
    assert refusal(register(cruz, ana, ben)) == (403, "not_a_party")
    assert refusal(register(ana, ana, ana)) == (400, "self_match")
    registered = register(ana, ana, ben)
    assert cruz.api.get(OTC).json()["results"] == []
    assert {decide(cruz, decision, registered).status_code for decision in ("confirm", "reject", "withdraw")} == {404}
    assert decide(ben, "withdraw", registered).status_code == 403
    ben.api = api_client_for(make_agent_user(ben.agent, "read_only"), ben.agent)
    assert decide(ben, "confirm", registered).status_code == 403


@pytest.mark.parametrize("product", [MONTH, NO_BOOK])
def test_only_while_the_session_is_open_and_then_it_lapses(ana, ben, set_clock, product):
    set_clock("2026-11-04 08:29:59")
    assert refusal(register(ana, ana, ben, product=product)) == (409, "wrong_phase")
    set_clock("2026-11-04 08:30")
    registered = register(ana, ana, ben, product=product)
    close_due()
    assert OtcRegistration.objects.get().status == "pending"
    for moment in "2026-11-04 18:00", "2026-11-05 10:00":
        set_clock(moment)
        assert refusal(decide(ben, "confirm", registered)) == (409, "wrong_phase")
    run_jobs()
    lapsed = OtcRegistration.objects.get()
    assert (lapsed.status, lapsed.ended_at) == ("lapsed", market_time("2026-11-04 18:00"))
    assert "lapsed" in ben.agent.messages.latest("pk").text


@pytest.mark.parametrize(("decision", "status"), [("reject", "rejected"), ("withdraw", "withdrawn")])
def test_what_has_ended_cannot_be_confirmed(ana, ben, decision, status):
    registered = register(ana, ana, ben)
    assert decide(ben if decision == "reject" else ana, decision, registered).json()["status"] == status
    assert refusal(decide(ben, "confirm", registered)) == (409, "not_pending")


def test_standing_is_checked_at_registration_and_at_confirmation(ana, ben):
    registered = register(ana, ana, ben)
    ana.agent.segments.update(withdrawn_on=TODAY)
    assert refusal(decide(ben, "confirm", registered)) == (409, "party_cannot_trade")
    assert refusal(register(ben, ana, ben)) == (409, "party_cannot_trade")
    assert refusal(register(ana, ana, ben, ref="d2")) == (403, "not_admitted")


def test_a_kill_switch_stops_the_agents_pending_registrations(ana, ben):
    registered = register(ana, ana, ben)
    kill_switch.pull(actor_for(make_agent_user(ana.agent, "administrator"), ana.agent))
    assert refusal(decide(ben, "confirm", registered)) == (409, "party_cannot_trade")
    assert refusal(register(ana, ana, ben, ref="d2")) == (403, "kill_switch")


@pytest.mark.parametrize("product", [MONTH, NO_BOOK])
def test_an_interruption_holds_registration_and_confirmation(ana, ben, product):
    desk, registered = make_staff("operations"), register(ana, ana, ben, product=product)
    interruptions.interrupt(desk, None, "A fault")
    assert refusal(register(ana, ana, ben, ref="d2", product=product)) == (409, "wrong_phase")
    assert refusal(decide(ben, "confirm", registered)) == (409, "wrong_phase")
    interruptions.resume(desk, None, "Mended", 5)
    assert decide(ben, "confirm", registered).json()["status"] == "confirmed"


@pytest.mark.parametrize("product", [MONTH, NO_BOOK])
def test_the_ccps_limits_hold_at_registration_and_at_confirmation(ana, ben, product):
    earlier = register(ana, ana, ben, ref="d0", product=product, price="31.001")
    contract = stored(product_named(current_revision(), product).listing)
    CcpLimit.objects.create(contract=contract, day=TODAY, min_price=Decimal(29), max_price=Decimal(31))
    assert refusal(decide(ben, "confirm", earlier)) == (400, "price_too_high")
    assert refusal(register(ana, ana, ben, product=product, price="28.999")) == (400, "price_too_low")
    assert register(ana, ana, ben, product=product, price="31").status_code == 201


def test_a_contract_without_a_book_follows_the_markets_changed_hours(ana, ben, set_clock):
    HoursChange.objects.create(day=TODAY, closes=time(19))
    set_clock("2026-11-03 18:59")
    assert register(ana, ana, ben, product=NO_BOOK).status_code == 201
    set_clock("2026-11-03 19:05")
    close_due()
    assert OtcRegistration.objects.get().ended_at == market_time("2026-11-03 19:00")


def test_a_cancelled_trade_leaves_the_otc_volume(ana, ben, set_clock):
    decide(ben, "confirm", register(ana, ana, ben, product=NO_BOOK))
    set_clock("2026-11-03 18:00")
    run_jobs()
    cancel_trades(None, list(Trade.objects.all()), "Entered in error")
    run_jobs()
    versions = DailyPrice.objects.filter(contract__code=NO_BOOK).order_by("version")
    assert [price.otc_volume_mwh for price in versions] == [3100, 0]


def test_otc_volume_is_published_apart_and_billed_at_its_own_rate(ana, ben, set_clock, monkeypatch, client):
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")
    fee("trading", "0.01")
    fee("otc", "0.004")
    ana.place("B 10@31")
    ben.place("S 10@31")
    for product in MONTH, NO_BOOK:
        decide(ben, "confirm", register(ana, ana, ben, ref=product, product=product))
    set_clock("2026-11-03 18:00")
    run_jobs()
    figures = DailyPrice.objects.latest_versions().values_list("reference", "volume_mwh", "otc_volume_mwh")
    assert figures.get(contract__code=MONTH) == (Decimal(31), 280, 2800)
    assert figures.get(contract__code=NO_BOOK) == (None, 0, 3100)
    assert NO_BOOK in client.get("/", follow=True).text
    set_clock("2026-12-02 10:00")
    issue_month(date(2026, 11, 1))
    assert lines_of(ben.agent) == [("trading", 280, "2.80"), ("otc", 5900, "23.60")]
    call_command("audit")


def test_a_brokers_registration_needs_both_parties(ana, ben, broker):
    registered = register(broker, ana, ben)
    assert decide(broker, "confirm", registered).status_code == 403
    assert decide(ana, "confirm", registered).json()["status"] == "pending"
    assert decide(ben, "confirm", registered).json()["trade"] == Trade.objects.get().reference


def test_a_broker_sees_only_its_own_registrations(ana, ben, broker, client):
    register(ana, ana, ben)
    register(Broker(ana, ben), ana, ben)
    own = register(broker, ana, ben).json()
    assert broker.api.get(OTC).json()["results"] == [own]
    assert {broker.api.get(f"/api/v1/{route}/").status_code for route in ("orders", "trades", "invoices")} == {403}
    assert not owned_by(actors_of(current_revision(), broker.user.pk)[0], Message.objects.all())
    client.force_login(broker.user)
    assert {client.get(f"/portal/{page}/").status_code for page in ("trading", "trades", "invoices")} == {403}
    assert ana.agent.vat_id not in client.get("/portal/").text
    assert ana.agent.vat_id not in client.get("/portal/account/").text


def test_powers_follow_their_dates_and_a_revocation_acts_at_once(ana, ben, cruz, broker, set_clock):
    grant_power(None, broker.company, cruz.agent, date(2026, 11, 4), date(2026, 11, 4))
    assert refusal(register(broker, ana, cruz)) == (403, "no_power")
    set_clock("2026-11-04 10:00")
    assert register(broker, ana, cruz).status_code == 201
    revoke_power(None, broker.powers[0])
    assert refusal(register(broker, ana, ben, ref="d2")) == (403, "no_power")
    assert register(broker, cruz, ben, ref="d2").status_code == 201
    set_clock("2026-11-05 00:00")
    assert actors_of(current_revision(), broker.user.pk) == ()
    assert broker.api.get(OTC).status_code == 401


def test_staff_set_up_a_broker_in_the_admin(ana, client):
    client.force_login(make_staff("admissions"))
    page = client.post("/admin/agents/intermediary/add_broker/", {"name": "Example Brokers", "eic": make_eic()}).url
    base = page.removesuffix("change/")
    power = {"agent": ana.agent.pk, "valid_from": "2026-11-03"}
    assert client.post(f"{base}grant_power/", power).status_code == 302
    assert "already given a power" in client.post(f"{base}grant_power/", power).text
    client.post(f"{base}add_user/", {"username": "desk"})
    member = f"/admin/agents/membership/{Intermediary.objects.get().memberships.get().pk}"
    client.post(f"{member}/issue_token/", {"name": "Robot", "scopes": ["register_otc"], "days": 30})
    for address in page, f"{member}/change/", "/admin/agents/apitoken/", "/admin/agents/power/":
        assert "Example Brokers" in client.get(address).text
    client.post(f"/admin/agents/power/{Power.objects.get().pk}/revoke/")
    done = list(AuditEntry.objects.filter(user__is_staff=True).order_by("pk").values_list("action", flat=True))
    assert done == ["broker.added", "power.granted", "user.added", "token.issued", "power.revoked"]


def test_registering_and_confirming_in_the_portal(ana, ben, client):
    client.force_login(ana.user)
    form = {"product": NO_BOOK, "side": "sell", "quantity": 5, "price": "30.001", "portfolio": "main", "ref": "p1"}
    assert "No agent has the EIC" in client.post("/portal/otc/new/", form | {"counterparty": "X"}).text
    page = client.post("/portal/otc/new/", form | {"counterparty": ben.agent.eic.lower()}).url
    client.force_login(ben.user)
    assert "Confirm or reject" in client.get("/portal/otc/").text
    assert "is made" in client.post(page, {"decision": "confirm", "portfolio": "main"}, follow=True).text
    assert Trade.objects.values_list("buyer", "price").get() == (ben.agent.pk, Decimal("30.001"))


def test_a_file_is_previewed_and_taken_whole_or_not_at_all(ana, ben, cruz, broker, client):
    def upload(*sellers):
        rows = [f"f{n},{MONTH},{ana.agent.eic},{seller.agent.eic},10,30.125" for n, seller in enumerate(sellers)]
        file = SimpleUploadedFile("deals.csv", "\n".join([HEADER, *rows]).encode())
        return client.post("/portal/otc/upload/", {"file": file})

    client.force_login(broker.user)
    assert "Row 3: Example Brokers, S.L. has no power" in upload(ben, cruz).text
    preview = upload(ben, ben)
    assert "2 new" in preview.text
    assert not OtcRegistration.objects.exists()
    client.post("/portal/otc/upload/", {"upload": preview.context["upload"].pk})
    assert OtcRegistration.objects.filter(broker=broker.company, price=Decimal("30.125")).count() == 2
    assert "2 unchanged" in upload(ben, ben).text


def test_staff_import_for_a_registrant_and_the_parties_still_confirm(ana, ben, broker, tmp_path, client):
    path, deal = tmp_path / "otc.csv", f"s1,{NO_BOOK},{ana.agent.eic},{ben.agent.eic},10,30.5"
    path.write_text(f"registrant,{HEADER}\n{ana.agent.eic},{deal}\n{broker.company.eic},{deal}\n")
    call_command("import_file", "otc", str(path))
    assert [len(registration.awaited) for registration in OtcRegistration.objects.order_by("pk")] == [1, 2]
    client.force_login(make_staff("operations"))
    assert "Example Brokers" in client.get("/admin/trading/otcregistration/").text
    exported = b"".join(client.get("/admin/trading/otcregistration/export/csv/").streaming_content).decode()
    assert f"{ana.agent.eic},{deal}00,main" in exported
