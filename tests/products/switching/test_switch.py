import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from common.errors import Refused
from common.models import AuditEntry
from common.roles import StaffRole
from invoicing.fees import set_fee
from invoicing.monthly_run import issue_month
from products.switching import objections
from products.switching.running import is_running, running_places, running_segments
from products.switching.switch import switch_segment
from tests.factories import make_staff
from tests.invoicing.builders import lines_of
from tests.trading.test_otc import register, run_jobs
from trading.models import Book, Session

pytestmark = pytest.mark.django_db
MONTH = "FGE M Jan-27"


@pytest.fixture(autouse=True)
def tuesday(set_clock):
    set_clock("2026-11-03 10:00")


def switch(segment, on):
    switch_segment(None, segment, on, "Board decision")
    run_jobs()


def test_a_new_instance_opens_books_for_the_futures_alone(ana):
    run_jobs()
    assert list(running_segments()) == ["futures"]
    assert running_places() == ["PVB", "TVB"]
    assert set(Book.objects.values_list("contract__segment", flat=True)) == {"futures"}
    for code in MONTH, "TVB DA We261104":
        with pytest.raises(Refused) as refusal:
            ana.place("B 120@30", code)
        assert refusal.value.code == "unknown_product"


def test_staff_switch_one_on_from_the_page(client):
    client.force_login(staff := make_staff(StaffRole.OPERATIONS))
    page = reverse("admin:products_segmentswitch_switch") + "?segment=omip"
    assert page in client.get(reverse("admin:products_segmentswitch_changelist")).text
    assert "Its books open at once" in client.get(page).text
    for _twice in range(2):
        client.post(page, {"on": "True", "reason": "Board decision"})
    assert is_running("omip")
    assert AuditEntry.objects.get(action="products.segment_switched_on").user == staff
    assert "Price variation limits" in client.get(reverse("staff:set_up")).text
    client.post(page, {"on": "False", "reason": "Too soon"})
    assert not is_running("omip")


def test_the_command_switches_and_lists():
    out = io.StringIO()
    call_command("segments", on="gme", stdout=out, stderr=io.StringIO())
    assert {"gme,gme,GME MGAS,yes", "omip,omip,OMIP PVB-ES Futures,no"} <= set(out.getvalue().splitlines())
    with pytest.raises(CommandError, match="no segment “ttf”") as refusal:
        call_command("segments", on="ttf")
    assert refusal.value.returncode == 2


def test_one_segment_always_runs():
    with pytest.raises(Refused, match="only segment"):
        switch("futures", False)


def test_resting_orders_and_pending_registrations_keep_it_on(ana, ben):
    switch("omip", True)
    ana.place("B 120@30", MONTH)
    register(ana, ana, ben, product=MONTH)
    with pytest.raises(Refused, match=r"books: 1\.\n.*confirmation: 1\."):
        switch("omip", False)
    assert is_running("omip")


def test_a_later_app_can_object(monkeypatch):
    monkeypatch.setattr(objections, "_objections", [])
    objections.objection(lambda segment: [f"Something is open in {segment}."])
    switch("gme", True)
    with pytest.raises(Refused, match="open in gme"):
        switch("gme", False)


def test_once_off_it_leaves_no_trace(ana, client, set_clock):
    switch("omip", True)
    set_clock("2026-11-03 18:00")
    run_jobs()
    assert "OMIP" in client.get(reverse("public:prices")).text
    switch("omip", False)

    report = reverse("public:daily_report", args=["2026-11-03", "csv"])
    pages = [client.get(reverse("public:prices")), client.get(report)]
    pages += [ana.api.get(f"/api/v1/{route}/") for route in ("books", "limits")]
    assert client.get(reverse("public:contract", args=["omip", MONTH])).status_code == 404
    assert client.get(reverse("public:prices"), {"venue": "omip"}).status_code == 404
    client.force_login(ana.user)
    pages += [client.get(reverse(f"portal:{name}")) for name in ("trading", "limits")]
    client.force_login(make_staff(*StaffRole))
    for name in "index", "products_listed", "products_calendar", "products_limitchange_issue", "invoicing_fee_add":
        pages.append(client.get(reverse(f"admin:{name}")))
    for page in pages:
        assert page.status_code == 200
        assert not [word for word in ("OMIP", "FGE", "GME MGAS", "Spot", "variation limits") if word in page.text]


def test_the_days_while_it_was_off_get_no_session(set_clock):
    switch("omip", True)
    switch("omip", False)
    for day in "04", "05", "06":
        set_clock(f"2026-11-{day} 10:00")
        run_jobs()
    switch("omip", True)
    assert sorted(session.day.day for session in Session.objects.filter(contract__code=MONTH)) == [3, 6]


def test_data_can_be_prepared_while_it_is_off(ana, ben, set_clock, tmp_path):
    dates = {"valid_from": date(2026, 1, 1), "notified_on": date(2025, 11, 1)}
    set_fee(None, kind="participation", segment="omip", amount=Decimal(100), **dates)
    set_fee(None, kind="trading", segment="omip", amount=Decimal("0.01"), **dates)
    file = tmp_path / "trades.csv"
    row = f"T1,2026-10-15 10:00,{MONTH},{ana.agent.eic},{ben.agent.eic},120,30.025,continuous"
    file.write_text(f"id,time,product,buyer,seller,quantity,price,origin\n{row}\n")
    call_command("import_file", "trades", str(file))
    issue_month(date(2026, 10, 1))
    assert lines_of(ana.agent) == [("participation", 1, "100.00"), ("trading", 120 * 31, "37.20")]
