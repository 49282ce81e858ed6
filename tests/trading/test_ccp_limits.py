"""Futures annex, 4.3: the CCP's range for a session, and widening it."""

import io
from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from agents.models import Message
from common.errors import BadInput, Refused
from mibgas_site.demo import example_limits
from products.catalogue import catalogue
from tests.factories import make_staff
from tests.trading.test_notice_limits import MONTH, refusal
from trading import widening
from trading.ccp_limits import limits_for
from trading.models import CcpLimit, Order, Trade, WideningRequest
from trading.resources import CcpLimitResource

pytestmark = pytest.mark.usefixtures("continuous", "db")
TODAY = date(2026, 11, 3)
LIMITS = f"2026-11-03,{MONTH},27,33,500"
REQUESTS = "/api/v1/limits/requests/"


def load(*rows, dry_run=False):
    text = "\n".join(["day,product,min_price,max_price,max_quantity", *rows])
    return CcpLimitResource().import_file(io.BytesIO(text.encode()), "limits.csv", dry_run).summary()


def texts(agent=None):
    return [str(message.text) for message in Message.objects.filter(agent=agent).order_by("pk")]


def test_the_limits_are_inclusive_last_a_day_and_cannot_be_confirmed_away(ana, set_clock):
    load(LIMITS)
    assert ana.place("B 500@27").status == ana.place("S 10@33").status == "open"
    assert refusal(ana, "B 10@26.99", confirm=True).code == "price_too_low"
    assert refusal(ana, "S 10@33.01", confirm=True).code == "price_too_high"
    assert refusal(ana, "B 510@28", confirm=True).code == "quantity_out_of_range"
    set_clock("2026-11-04 10:00")
    assert ana.place("S 510@50").status == "open"


def test_a_code_for_registration_takes_the_limits_of_its_position():
    load(LIMITS)
    resolve = catalogue("mibgas").resolve
    limits = limits_for(resolve("GMES OTC 2702"), TODAY)
    assert (limits.floor, limits.ceiling, limits.max_quantity) == (27_000, 33_000, 500)
    assert limits_for(resolve("GMES 2701"), TODAY) is None


def test_a_carried_order_outside_the_next_days_range_is_removed(ana, set_clock):
    order = ana.place("B 10@26", validity="carry")
    load(f"2026-11-04,{MONTH},27,33,")
    assert Order.objects.get(pk=order.pk).status == "open"
    set_clock("2026-11-04 10:00")
    ana.place("B 10@28")
    assert Order.objects.get(pk=order.pk).reason == "price_too_low"


def test_a_late_file_leaves_an_overdue_auction_alone_and_clears_the_book(ana, ben, set_clock):
    set_clock("2026-11-04 09:00")
    ana.place("B 10@40")
    ben.place("S 10@40")
    resting = ben.place("S 10@41")
    set_clock("2026-11-04 10:00")
    load(f"2026-11-04,{MONTH},27,33,")
    assert Trade.objects.get().price == 40
    assert Order.objects.get(pk=resting.pk).reason == "price_too_high"
    assert MONTH in texts()[0]


def test_a_preview_changes_no_book(ana):
    order = ana.place("S 10@40")
    load(LIMITS, dry_run=True)
    assert ana.place("S 10@41").status == Order.objects.get(pk=order.pk).status == "open"
    assert texts() == []


def test_every_bad_row_is_named_and_nothing_is_stored():
    with pytest.raises(BadInput) as caught:
        load(
            LIMITS,
            "2026-11-03,gmes 2702,27,33,",
            f"2026-11-02,{MONTH},27,33,",
            f"2026-11-07,{MONTH},27,33,",
            f"2026-11-04,{MONTH},33,27,",
            f"2026-11-05,{MONTH},27,33,0",
            "2026-11-03,COAL,27,33,",
        )
    for cause in "repeats row 2", "has passed", "not listed", "below the lowest", "must be from", "not a contract":
        assert cause in caught.value.detail
    assert not CcpLimit.objects.exists()


def test_an_export_imports_unchanged_and_undoes_no_widening(ana):
    load(LIMITS)
    widening.widen(make_staff("operations"), CcpLimit.objects.get(), None, Decimal(36), "By telephone")
    _header, row = CcpLimitResource().export_rows()
    assert load(",".join(map(str, row))) == "0 new, 0 updated, 1 unchanged."
    assert load(f"2026-11-03,{MONTH},26,33,") == "0 new, 1 updated, 0 unchanged."
    assert ana.place("S 10@36").status == ana.place("B 10@26").status == "open"


def test_a_request_is_granted_as_far_as_the_ccp_agrees(ana, ben, client):
    load(LIMITS)
    ana.place("B 10@28")
    asked = {"product": MONTH, "max_price": "38", "reason": "TTF has jumped"}
    answer = ana.api.post(REQUESTS, asked, format="json")
    assert (answer.status_code, answer.json()["status"]) == (201, "pending")
    assert ana.api.post(REQUESTS, asked, format="json").json()["code"] == "request_pending"
    assert ben.api.get(REQUESTS).json()["results"] == []
    page = reverse("admin:trading_wideningrequest_grant", args=[answer.json()["id"]])
    form = {"min_price": "27", "max_price": "36", "agreement": "By telephone"}
    client.force_login(make_staff("supervision"))
    assert client.post(page, form).status_code == 403
    client.force_login(make_staff("operations"))
    assert "TTF has jumped" in client.get(page).text
    assert client.post(page, form, follow=True).status_code == 200
    assert "already been decided" in client.post(page, form).text
    assert texts() == [f"The price limits of {MONTH} are widened for today's session: 27.00 to 36.00 €/MWh."]
    assert "granted" in texts(ana.agent)[0]
    assert ben.place("S 10@36").status == "open"
    assert refusal(ben, "S 10@36.01").code == "price_too_high"


def test_a_request_from_the_portal_is_declined(ana, client):
    load(LIMITS)
    client.force_login(ana.user)
    form = {"form": "widen", "widen-product": MONTH, "widen-min_price": "28", "widen-reason": "Mild weather"}
    assert "must be wider" in client.post("/portal/limits/", form).text
    client.post("/portal/limits/", form | {"widen-min_price": "20"})
    widening.decline(make_staff("operations"), WideningRequest.objects.get(), "The CCP does not agree")
    assert "The CCP does not agree" in client.get("/portal/limits/").text
    assert refusal(ana, "B 10@20").code == "price_too_low"


def test_staff_widen_only_and_only_until_the_close(ana, client, set_clock):
    load(LIMITS)
    ana.place("B 10@28")
    staff, limit = make_staff("operations"), CcpLimit.objects.get()
    client.force_login(staff)
    page = reverse("admin:trading_ccplimit_widen", args=[limit.pk])
    assert "must be wider" in client.post(page, {"min_price": "28", "max_price": "40", "agreement": "Mail"}).text
    done = client.post(page, {"min_price": "25", "max_price": "40", "agreement": "Mail"}, follow=True)
    assert "25.00 – 40.00" in done.text
    set_clock("2026-11-03 18:00")
    with pytest.raises(Refused, match="before it closes"):
        widening.widen(staff, limit, None, Decimal(50), "Mail")


def test_the_demo_limits_every_contract_of_this_session_and_the_next():
    example_limits.load_due()
    example_limits.load_due()
    for day in TODAY, date(2026, 11, 4):
        futures = [listing for listing in catalogue("mibgas").listed_on(day) if listing.segment == "futures"]
        assert CcpLimit.objects.filter(day=day).count() == len(futures)
