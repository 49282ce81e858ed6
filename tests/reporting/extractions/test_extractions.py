import csv
import hashlib
import io
import zipfile
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import timezone

from common.models import Alert, AuditEntry
from reporting.extractions import making, operations, tables
from reporting.extractions.models import Extraction
from tests.factories import make_staff
from tests.trading.conftest import Trader
from trading import order_entry, sessions
from trading.order_requests import Modification

ASK = "admin:reporting_extraction_ask"
REQUEST = {"supervisor": "CNMC", "reference": "INF/1", "first_day": "2026-11-03", "last_day": "2026-11-03"}
DAY = date(2026, 11, 3)


@pytest.fixture
def supervisor(db, client, set_clock):
    set_clock("2026-11-05 10:00")
    client.force_login(user := make_staff("supervision"))
    return user


def page(extraction, name="change"):
    return reverse(f"admin:reporting_extraction_{name}", args=[extraction.pk])


def test_a_period_is_extracted_with_its_life_cycles_and_logged(client, supervisor, set_clock, monkeypatch):
    monkeypatch.setattr(tables, "PAGE", 1)
    ana, ben = Trader("Ana"), Trader("Ben")
    set_clock("2026-11-02 10:00")
    ana.place("S 1@29")
    ben.place("B 1@29")
    carried = ben.place("B 2@26", validity="carry")
    set_clock("2026-11-03 10:00")
    sale = ana.place("S 10@31")
    order_entry.modify(ana.actor, sale.pk, Modification(price=Decimal(30)))
    purchase = ben.place("B 4@30")
    order_entry.cancel(ana.actor, sale.pk)
    lapsing = ana.place("S 1@33")
    set_clock("2026-11-04 10:00")
    sessions.run_due_steps()
    ana.place("S 1@32")

    client.post(reverse(ASK), REQUEST)
    extraction = Extraction.objects.get()
    assert client.get(page(extraction))["Refresh"]
    assert client.get(page(extraction, "download")).status_code == 302
    making.make_due()
    assert page(extraction, "download") in client.get(page(extraction)).text
    content = b"".join(client.get(page(extraction, "download")).streaming_content)

    def rows(name, *columns):
        text = zipfile.ZipFile(io.BytesIO(content)).read(name).decode()
        return [tuple(row[each] for each in columns) for row in csv.DictReader(io.StringIO(text))]

    def life(order):
        events = rows("order_events.csv", "order_id", "event", "price", "quantity_left")
        return [row[1:] for row in events if row[0] == str(order.pk)]

    assert life(sale) == [
        ("new", "31.000", "10"),
        ("modified", "30.000", "10"),
        ("traded", "30.000", "6"),
        ("cancelled", "30.000", "6"),
    ]
    assert life(lapsing) == [("new", "33.000", "1"), ("expired", "33.000", "1")]
    assert life(carried)[0] == ("carried", "26.000", "2")
    assert rows("orders.csv", "ref") == [(order.ref,) for order in (carried, sale, purchase, lapsing)]
    assert rows("trades.csv", "buyer", "seller", "quantity", "sell_order_id") == [
        (ben.agent.eic, ana.agent.eic, "4", str(sale.pk))
    ]
    assert rows("agents.csv", "name") == [(ana.agent.name,), (ben.agent.name,)]
    assert {("reference", "INF/1"), ("orders.csv", "4")} <= set(rows("request.csv", "item", "value"))
    assert Extraction.objects.get().sha256 == hashlib.sha256(content).hexdigest()
    assert [each.user for each in extraction.downloads.all()] == [supervisor]
    logged = AuditEntry.objects.filter(action__startswith="extraction.").order_by("pk").values_list("action", "user")
    assert list(logged) == [
        ("extraction.asked", supervisor.pk),
        ("extraction.made", None),
        ("extraction.downloaded", supervisor.pk),
    ]


def test_a_bad_period_is_refused(client, supervisor):
    for last_day, words in ("2026-11-02", "ends before it begins"), ("2026-11-06", "cannot end after today"):
        assert words in client.post(reverse(ASK), REQUEST | {"last_day": last_day}).text
    assert not Extraction.objects.exists()


def test_a_failure_is_told_and_can_be_tried_again(client, supervisor, monkeypatch):
    def full_disk(*arguments):
        raise OSError("No space left")

    extraction = operations.ask(supervisor, "ACER", "7", DAY, DAY)
    with monkeypatch.context() as patch:
        patch.setattr(default_storage, "save", full_disk)
        making.make_due()
    assert "No space left" in client.get(page(extraction)).text
    assert Alert.objects.get().settled_at is None
    client.post(page(extraction, "try_again"))
    making.make_due()
    assert Extraction.objects.get().state == "ready"
    assert Alert.objects.get().settled_at


def test_only_a_dead_workers_extraction_is_taken_over(supervisor):
    operations.ask(supervisor, "ACER", "7", DAY, DAY)
    for silent_minutes, state in (1, "running"), (11, "ready"):
        Extraction.objects.update(state="running", alive_at=timezone.now() - timedelta(minutes=silent_minutes))
        making.make_due()
        assert Extraction.objects.get().state == state
