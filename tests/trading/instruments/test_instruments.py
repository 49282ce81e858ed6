from datetime import date, time
from decimal import Decimal

import pytest
from django.urls import reverse

from agents.models import Message
from common import clock
from common.errors import Refused
from common.models import AuditEntry
from common.revision import current_revision
from products.catalogue import catalogue
from products.instruments.models import AddedFamily, Instrument, ThresholdSet
from products.instruments.thresholds import thresholds_on
from tests.trading.conftest import Trader
from tests.trading.instruments.conftest import MARCH
from trading import interruptions, order_entry, sessions
from trading.instruments import suspension
from trading.instruments.hours import extend_hours
from trading.instruments.terms import set_thresholds
from trading.models import Book, Trade
from trading.order_requests import Modification

TODAY = date(2026, 11, 3)


def books():
    return list(Book.objects.filter(contract__venue="cimd").values_list("contract__code", flat=True))


def refusal(act, *args, **kwargs):
    with pytest.raises(Refused) as caught:
        act(*args, **kwargs)
    return caught.value


def thresholds(name, day=TODAY, **figures):
    return set_thresholds(None, "cimd", name, day, figures, "Example")


def test_no_book_exists_until_the_first_order(ana, ben):
    sessions.run_due_steps()
    assert books() == []
    ana.place("S 10@-5.25", "spanish baseload 2703")
    ben.place("B 4@-5", MARCH)
    assert books() == [MARCH] == [each.code for each in catalogue("cimd").listed_on(TODAY)]
    assert Trade.objects.values_list("price", "volume_mwh").get() == (Decimal("-5.25"), 4 * 743)


@pytest.mark.parametrize("order", ["S 20001@50", "S 1@50.005", "S 1@101"])
def test_a_refused_first_order_includes_nothing(ana, order):
    thresholds("Spanish Baseload", max_price=Decimal(100))
    assert "5.1.1.2.4" in refusal(ana.place, order, MARCH).detail
    assert not books() and not Instrument.objects.exists()


def test_only_a_participant_brings_an_instrument_in():
    outsider = Trader("Cruz")
    assert refusal(outsider.place, "S 1@50", MARCH).code == "not_admitted"
    assert outsider.api.post("/api/v1/instruments/", {"product": MARCH}).status_code == 403
    assert not books()


def test_interest_through_the_api(ana):
    answers = [ana.api.post("/api/v1/instruments/", {"product": MARCH}) for _ in range(2)]
    assert [each.status_code for each in answers] == [201, 200]
    [listed] = ana.api.get("/api/v1/instruments/").json()["results"]
    wanted = {"product": MARCH, "settlement": "financial", "unit": "MW", "volume_mwh": 743, "max_quantity": 20_000}
    assert wanted.items() <= listed.items()
    for product, code in [("Spanish Baseload 2610", "not_listed"), ("GMES 2702", "not_on_demand")]:
        assert ana.api.post("/api/v1/instruments/", {"product": product}).json()["code"] == code


def test_interest_through_the_portal(client, ana):
    client.force_login(ana.user)
    assert "French Peaks 27Q2" in client.get(reverse("portal:instruments"), {"family": "French Peaks"}).text
    page = client.post(reverse("portal:request_instrument"), {"product": "French Peaks 27Q2"}, follow=True)
    assert "has an order book" in page.text
    assert books() == ["French Peaks 27Q2"]


def test_staff_add_a_family_and_include_its_instrument(desk, ana):
    terms = {"segment": "cimd", "commodity": "gas", "place": "EX", "settlement": "physical", "profile": ""}
    terms |= {"tick": "0.005", "max_quantity": 100}
    for name in "Example Hub", "example-hub", "GMES", "Bad {yy}":
        desk.post(reverse("admin:products_addedfamily_issue"), {"name": name, **terms})
    assert [each.name for each in AddedFamily.objects.all()] == ["Example Hub"]
    desk.post(reverse("admin:products_instrument_include"), {"code": "Example Hub 2702", "reason": "A call"})
    assert books() == ["Example Hub 2702"]
    assert ana.place("B 5@30.005", "Example Hub 2702").contract.volume_mwh == 28


def test_suspension_empties_the_book_and_lasts_until_it_is_lifted(desk, ana, operator, set_clock):
    order = ana.place("S 10@55", MARCH)
    instrument = Instrument.objects.get()
    desk.post(reverse("admin:products_instrument_suspend", args=[instrument.pk]), {"reason": "Asked by the CNMV"})
    order.refresh_from_db()
    assert (order.status != "open", order.reason) == (True, "instrument_suspended")
    assert "Asked by the CNMV" in Message.objects.filter(agent=None).latest("pk").text
    assert AuditEntry.objects.filter(action="products.instrument_status", user=operator).exists()
    set_clock("2026-11-04 10:00")
    refused = refusal(ana.place, "S 10@55", MARCH)
    assert (refused.code, "section 4" in refused.detail) == ("instrument_suspended", True)
    suspension.reinstate(operator, instrument, "Settled")
    assert ana.place("S 10@55", MARCH).status == "open"


def test_lifting_a_suspension_leaves_an_interruption(ana, operator):
    ana.place("S 10@55", MARCH)
    interruptions.interrupt(operator, [MARCH], "Example")
    suspension.suspend(operator, Instrument.objects.get(), "Example")
    suspension.reinstate(operator, Instrument.objects.get(), "Example")
    assert refusal(ana.place, "S 10@55", MARCH).code == "wrong_phase"


def test_exclusion_is_final(ana, operator, set_clock):
    ana.place("S 10@55", MARCH)
    assert suspension.exclude(operator, Instrument.objects.get(), "Example") == 1
    assert refusal(ana.place, "S 10@55", MARCH).code == "instrument_excluded"
    assert refusal(suspension.reinstate, operator, Instrument.objects.get(), "Example").code == "instrument_excluded"
    set_clock("2026-11-04 10:00")
    sessions.run_due_steps()
    assert catalogue("cimd").listed_on(date(2026, 11, 4)) == []
    assert ana.api.post("/api/v1/instruments/", {"product": MARCH}).json()["code"] == "instrument_excluded"


def test_an_instruments_own_figures_come_before_its_familys(set_clock, django_assert_num_queries):
    listing = catalogue("cimd").resolve(MARCH)
    assert thresholds_on(current_revision(), listing, TODAY).liquid is False
    thresholds("Spanish Baseload", liquid=True, ssti=100, post_trade_lis=500)
    before = clock.now()
    set_clock("2026-11-03 11:00")
    thresholds(MARCH, ssti=200)
    thresholds("Spanish Baseload", date(2026, 11, 5), liquid=False)
    revision = current_revision()
    assert thresholds_on(revision, listing, TODAY)[:4] == (True, None, 500, 200)
    with django_assert_num_queries(0):
        assert thresholds_on(revision, listing, date(2026, 11, 5))[:4] == (False, None, None, 200)
        assert thresholds_on(revision, listing, TODAY, known_at=before).ssti == 100


def test_thresholds_that_contradict_or_reach_back_are_refused(desk):
    form = {"segment": "cimd", "effective_from": TODAY, "reason": "Example"}
    url = reverse("admin:products_thresholdset_issue")
    desk.post(url, form | {"name": "Spanish Baseload", "max_price": "100", "liquid": "True"})
    assert "would be above" in desk.post(url, form | {"name": MARCH, "min_price": "101"}).text
    assert "in the past" in desk.post(url, form | {"name": MARCH, "effective_from": "2026-11-02"}).text
    assert ThresholdSet.objects.get().liquid is True


def test_the_filters_include_their_ends(ana):
    thresholds(MARCH, min_price=Decimal(-10), max_price=Decimal(60), min_quantity=5, max_quantity=50)
    assert [ana.place(text, MARCH).status for text in ("B 5@-10", "S 50@60")] == ["open", "open"]
    refusals = [refusal(ana.place, text, MARCH) for text in ("B 5@-10.01", "S 5@60.01", "B 4@1", "B 51@1")]
    assert [each.code for each in refusals] == ["price_too_low", "price_too_high", *["quantity_out_of_range"] * 2]
    assert all("5.1.1.2.4" in each.detail for each in refusals)


def test_an_order_outside_a_new_band_stays_and_can_be_reduced(ana):
    order = ana.place("S 10@70", MARCH)
    thresholds(MARCH, max_price=Decimal(60), min_quantity=5)
    order_entry.modify(ana.actor, order.pk, Modification(quantity=2, price=Decimal(70)))
    for change in Modification(price=Decimal(69)), Modification(quantity=20):
        assert refusal(order_entry.modify, ana.actor, order.pk, change).code == "price_too_high"


def test_extended_hours_reach_later_instruments_and_no_other_segment(desk, ana, operator, set_clock):
    ana.place("S 1@55", MARCH)
    form = {"segment": "cimd", "day": TODAY, "closes": "20:00", "reason": "Clients ask"}
    assert desk.post(reverse("admin:products_instrument_extend_hours"), form).status_code == 302
    set_clock("2026-11-03 19:59")
    assert [ana.place("S 1@55", code).status for code in (MARCH, "PVB MWh 27")] == ["open", "open"]
    assert refusal(ana.place, "S 10@30").code == "wrong_phase"
    set_clock("2026-11-03 20:00")
    assert refusal(ana.place, "S 1@55", MARCH).code == "wrong_phase"
    assert refusal(extend_hours, operator, "cimd", TODAY, None, time(21), "Example").code == "too_late"
    extend_hours(operator, "cimd", date(2026, 11, 4), time(7), None, "Example")
    set_clock("2026-11-04 07:00")
    assert ana.place("S 1@55", MARCH).status == "open"
