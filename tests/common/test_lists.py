"""What every staff list has: its filters, its count and its export."""

import csv
import io
from datetime import date, timedelta
from decimal import Decimal

import openpyxl
import pytest
from django.contrib import admin
from django.test import RequestFactory
from django.urls import reverse
from django.utils import timezone, translation
from lxml import html

from common import clock, long_work
from common.admin import cells
from common.admin.lists import CappedPaginator, ListAdmin
from common.models import AuditEntry, LongTask, OutboxMessage, PendingUpload
from common.roles import StaffRole
from invoicing.models import Fee
from invoicing.monthly_run import issue_month
from products.contracts import stored_many
from products.switching.running import running_listings
from products.venues import families_of
from tests.factories import make_agent, make_staff
from tests.invoicing.builders import OCTOBER, fee, trade
from tests.long_work import finished
from tests.trading.conftest import Trader
from trading.models import IndexPrice, Order, Trade

ORDERS, TRADES = "/admin/trading/order/", "/admin/trading/trade/"


@pytest.fixture(autouse=True)
def auditor(db, client, set_clock, settings, tmp_path):
    set_clock("2026-11-03 10:00")
    settings.MEDIA_ROOT = tmp_path
    client.force_login(user := make_staff("auditor"))
    return user


@pytest.fixture
def on_worker(monkeypatch):
    monkeypatch.setattr("common.admin.exports.ROWS_AT_ONCE", 0)


@pytest.fixture
def orders():
    """One filled, one open and one killed of Alder's, and one filled of Birch's."""
    alder, birch = Trader("Alder"), Trader("Birch")
    alder.place("S 5@30")
    alder.place("S 7@1234.50")
    birch.place("B 5@30")
    alder.place("S 9@31", type="fak")
    return alder, birch


def rows(response):
    content = response.getvalue()
    if content.startswith(b"PK"):
        return list(openpyxl.load_workbook(io.BytesIO(content)).active.values)
    return list(csv.reader(content.decode().splitlines()))


def submit(client, response, form_id, **typed):
    form = html.fromstring(response.content).get_element_by_id(form_id)
    return client.get(
        response.wsgi_request.path, [*(p for p in form.form_values() if p[0] not in typed), *typed.items()]
    )


def export_links(response):
    page = html.fromstring(response.content, base_url=response.wsgi_request.get_full_path())
    page.make_links_absolute()
    return page.xpath("//a[contains(., 'Export ')]/@href")


def test_two_statuses_stay_chosen_through_a_search_and_a_further_filter(client, orders):
    page = submit(client, client.get(ORDERS, {"status__exact": ["open", "filled"]}), "changelist-search", q="Alder")
    page = submit(client, page, "filter-form", entered_at_from="2026-11-03", entered_at_to="2026-11-03")
    assert set(html.fromstring(page.content).xpath("//input[@name='status__exact'][@checked]/@value")) == {
        "open",
        "filled",
    }
    assert sorted(order.status for order in page.context["cl"].result_list) == ["filled", "open"]
    assert submit(client, page, "filter-form", entered_at_to="2026-11-02").context["cl"].result_count == 0
    assert client.get(ORDERS, {"entered_at_to": "9999-12-31"})["Location"].endswith("?e=1")


@pytest.mark.parametrize("by_worker", [False, True])
def test_four_of_thirty_trades_are_exported_by_each_way_offered(client, request, by_worker):
    alder, birch, cedar = make_agent(), make_agent(), make_agent()
    made = [trade(alder if number < 4 else birch, cedar, 10) for number in range(30)]
    if by_worker:
        request.getfixturevalue("on_worker")
    page = client.get(TRADES, {"buyer__id__exact": alder.pk})
    assert birch.name not in page.text
    links = export_links(page)
    assert len(links) == 2
    for link, extension in zip(links, ["csv", "xlsx"], strict=True):
        file = client.get(link)
        if by_worker:
            assert "Rows exported: 4." in finished(client, file).text
            file = client.get(f"{file['Location']}?file=trades.{extension}")
        assert [row[0] for row in rows(file)[1:]] == [each.reference for each in made[:4]]
    assert AuditEntry.objects.filter(action="export.trades", details__contains="buyer__id__exact").count() == 2


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_price_is_exported_as_a_number_in_either_language(client, orders, language):
    def price(file_format):
        asked = {"status__exact": "open", "_export": file_format}
        return rows(client.get(ORDERS, asked, headers={"Accept-Language": language}))[1][6]

    assert (price("csv"), price("xlsx")) == ("1234.50", 1234.5)


@pytest.mark.parametrize(("language", "volume"), [("en", "2,800"), ("es", "2.800")])
def test_amounts_are_grouped_and_still_sort(client, language, volume):
    for mwh in (2800, 28):
        day = date(2026, 10, 1 + mwh % 27)
        IndexPrice.objects.create(day=day, index="PVB-LPI", price=Decimal(mwh), volume_mwh=mwh)
    url = reverse("admin:trading_indexprice_changelist")
    column = client.get(url).context["cl"].model_admin.list_display.index("volume_mwh")
    for order, expected in ((column, ["28", volume]), (-column, [volume, "28"])):
        page = html.fromstring(client.get(url, {"o": order}, headers={"Accept-Language": language}).content)
        assert [cell.text_content().strip() for cell in page.find_class("field-volume_mwh")] == expected


def test_orders_and_trades_are_searched_without_comparing_text_in_each(client, orders):
    order, made = Order.objects.get(status="open"), Trade.objects.get()
    searches = [
        *((ORDERS, text, 1) for text in (order.pk, order.ref, "birch", orders[1].agent.eic.lower())),
        *((TRADES, text, 1) for text in (made.reference.lower(), "birch", '"GMES 2702" alder')),
        (ORDERS, "GMES 2702 alder", 3),
        (ORDERS, "9" * 30, 0),
        (TRADES, "cedar", 0),
    ]
    for url, text, count in searches:
        found = client.get(url, {"q": text}).context["cl"]
        assert found.result_count == count, text
        assert not count or "LIKE" not in str(found.queryset.query)


def test_invoices_have_numeric_cells_and_a_name_is_no_formula(client, monkeypatch):
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")
    make_agent("=1+1")
    fee("participation", "1000.50")
    issue_month(OCTOBER)
    url = reverse("admin:invoicing_invoice_changelist")
    cells_of = openpyxl.load_workbook(io.BytesIO(client.get(url, {"_export": "xlsx"}).content)).active[2]
    assert (cells_of[1].value, cells_of[1].data_type) == ("=1+1", "s")
    assert [cell.value for cell in cells_of[6:11]] == [1000.5, 210.11, 1210.61, 0, 1210.61]
    assert rows(client.get(url, {"_export": "csv"}))[1][1].startswith("'=1+1")


@pytest.mark.parametrize(
    ("language", "shown", "cell"),
    [("es", "-1.234,50", Decimal("-1234.50")), ("en", "007", "007"), ("en", "20260001", "20260001"), ("en", "–", None)],
)
def test_only_a_figure_becomes_a_number(language, shown, cell):
    with translation.override(language):
        assert cells._number_or_text(shown) == cell


def test_an_export_has_only_the_lists_columns_and_only_for_its_readers(client):
    OutboxMessage.objects.create(
        channel="mail", body=b"a secret link", created_at=clock.now(), next_attempt_at=clock.now()
    )
    url = "/admin/common/outboxmessage/?_export=csv"
    assert len(file := rows(client.get(url))) == 2
    assert "secret" not in str(file)
    assert client.get(url.replace("csv", "pdf")).status_code == 400
    client.force_login(make_staff("finance"))
    assert client.get(url).status_code == 403


def test_a_worker_can_tell_the_readers_of_every_list():
    request = RequestFactory().get("/")
    for role in StaffRole:
        request.user = make_staff(role.value)
        for each in admin.site._registry.values():
            if isinstance(each, ListAdmin) and each.exportable and each.list_display != ("__str__",):
                assert request.user.has_perm(each.view_permission(request)) or not each.has_view_permission(request), (
                    each
                )


def test_no_filter_offers_a_segment_that_is_off(client):
    listed = list(stored_many(running_listings(date(2026, 11, 3))).values())
    idle = listed[0]
    idle.pk, idle.venue, idle.segment, idle.code = None, "cimd", "cimd", "Idle"
    idle.family = families_of(idle.segment)[0]
    idle.save()
    page = html.fromstring(client.get("/admin/products/contract/").content)
    offered = set(page.xpath("//form[@id='filter-form']//*[self::input or self::option]/@value"))
    assert {"mibgas", listed[-1].family} <= offered
    assert not {"cimd", idle.family} & offered


def test_a_long_list_is_not_counted_to_its_end_but_is_exported_to_it(client, orders, monkeypatch):
    monkeypatch.setattr(CappedPaginator, "cap", 3)
    assert "More than 3." in client.get(ORDERS).text
    assert len(rows(client.get(ORDERS, {"_export": "csv"}))) == 1 + 4


def test_a_task_shows_its_progress_to_its_owner_alone_and_outlives_its_worker(client, orders, on_worker):
    asked = client.get(ORDERS, {"_export": "csv"})
    assert client.get(ORDERS, {"_export": "csv"})["Location"] == asked["Location"]
    LongTask.objects.update(state="running", attempt=1, started_at=timezone.now() - timedelta(hours=1))
    task = LongTask.objects.get()
    long_work.Work(task).progress(1, 4)
    assert "In progress: 25 %" in finished(client, asked).text

    long_work.default_storage.delete(f"long-work/{task.folder}/progress")
    assert "Rows exported: 4." in finished(client, asked).text
    client.force_login(make_staff("operations"))
    assert client.get(f"{asked['Location']}?file=order.csv").status_code == 404

    stored = LongTask.objects.get().files["order.csv"]
    LongTask.objects.update(asked_at=timezone.now() - timedelta(days=8))
    long_work.discard_old()
    assert not long_work.default_storage.exists(stored)


def test_a_task_is_not_done_for_someone_who_has_lost_the_permission(client, auditor, orders, on_worker):
    asked = client.get(ORDERS, {"_export": "csv"})
    auditor.groups.clear()
    assert finished(client, asked).status_code == 403
    assert LongTask.objects.values_list("state", "files").get() == ("failed", {})


@pytest.mark.parametrize("spoiled", [False, True])
def test_a_large_import_is_confirmed_and_left_to_a_worker(client, monkeypatch, spoiled):
    monkeypatch.setattr("common.imports.admin.ROWS_AT_ONCE", 1)
    client.force_login(make_staff("finance"))
    file = io.BytesIO(b"kind,segment,amount,valid_from\ntrading,futures,0.01,2027-02-01\notc,futures,0.02,2027-02-01\n")
    file.name, url = "fees.csv", "/admin/invoicing/fee/import/"
    preview = html.fromstring(client.post(url, {"file": file}).content)
    confirmed = client.post(url, dict(preview.xpath("//form[input[@name='upload']]")[0].form_values()))
    assert Fee.objects.count() == 0
    if spoiled:
        PendingUpload.objects.update(content=file.getvalue().replace(b"0.02", b"much"))
    assert ("much" if spoiled else "2 new, 0 updated") in finished(client, confirmed).text
    assert Fee.objects.count() == (0 if spoiled else 2)
