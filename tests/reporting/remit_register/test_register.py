from datetime import date
from decimal import Decimal

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse
from lxml import etree

from agents.models import Agent
from common import jobs, outbox
from common.errors import Refused
from common.models import Alert, AuditEntry
from reporting.remit.models import DeliveryPoint
from reporting.remit_register import operations, sending, tasks, watch, writing
from reporting.remit_register.models import RemitDay, RemitFile, RemitShare
from tests.factories import make_staff, market_time
from tests.pages import table_rows
from tests.trading.conftest import Trader
from trading import sessions
from trading.models import Trade

FRIDAY = date(2026, 11, 6)
REGISTER = "admin:reporting_remitday_changelist"


@pytest.fixture
def traders(db, set_clock, settings, tmp_path, client, monkeypatch):
    """On Friday Ana sells to Ben. It is now Saturday."""
    settings.OUTBOX_DIR, settings.MEDIA_ROOT = tmp_path / "outbox", tmp_path / "files"
    monkeypatch.setattr(writing, "SECONDS_IN_A_RUN", 600)
    ana, ben = Trader("Ana"), Trader("Ben")
    set_clock("2026-11-06 10:00")
    ana.place("S 4@30")
    ben.place("B 4@30")
    set_clock("2026-11-07 00:01")
    client.force_login(make_staff("operations"))
    return ana, ben


@pytest.fixture(scope="session")
def schema(shared):
    return etree.XMLSchema(file=str(shared / "data/remit/REMITTable1_V3.xsd"))


def work():
    sessions.run_due_steps()
    tasks.write_remit_files()
    outbox.deliver_channel(sending.CHANNEL)
    tasks.watch_remit_register()


def state():
    return RemitDay.objects.with_state().get(day=FRIDAY).state


def sent(settings):
    return [each.read_bytes() for each in sorted((settings.OUTBOX_DIR / "remit").iterdir())]


def reports(content, of=""):
    found = etree.fromstring(content).iter("{*}OrderReport", "{*}TradeReport")
    texts = [etree.tostring(each, with_tail=False).decode() for each in found]
    return [text for text in texts if of in text]


def receipt(client, file, **form):
    return client.post(reverse("admin:reporting_remitfile_record_receipt", args=[file.pk]), form)


def write_again(client):
    client.post(reverse("admin:reporting_remitday_write_again", args=[RemitDay.objects.get(day=FRIDAY).pk]))
    work()


def open_alerts():
    return sorted(each.text for each in Alert.objects.filter(key__startswith="remit", settled_at=None))


def test_a_day_is_sent_once_after_its_last_step_then_rejected_and_sent_again(traders, client, settings):
    assert tasks.write_remit_files in [job.run for job in jobs.all_jobs()]
    tasks.write_remit_files()
    assert state() == "due", "Friday's close has not been taken"
    work()
    work()
    [content], first = sent(settings), RemitFile.objects.get()
    assert (state(), first.trades, first.day.due_on) == ("sent", 2, date(2026, 11, 10)), "Monday is Madrid's holiday"
    download = client.get(reverse("admin:reporting_remitfile_download", args=[first.pk]))
    assert download.getvalue() == content
    with pytest.raises(Refused, match="Only a day that is rejected"):
        operations.write_again(None, first.day)

    assert "Give the reason" in receipt(client, first, receipt="rejected").text
    receipt(client, first, receipt="rejected", reason="Unknown delivery point")
    assert (state(), watch.count_outstanding()) == ("rejected", 1)
    assert "already recorded" in receipt(client, first, receipt="accepted").text
    write_again(client)
    second = RemitFile.objects.get(replaced=False)
    assert (first.name[-8:], second.name[-8:], sent(settings)) == ("_001.xml", "_002.xml", [content, content])
    receipt(client, second, receipt="accepted", reference="R-2")
    assert (state(), watch.count_outstanding()) == ("accepted", 0)
    assert "Unknown delivery point" in client.get(reverse("admin:reporting_remitday_change", args=[first.day_id])).text
    assert AuditEntry.objects.filter(action__in=["remit.file_rejected", "remit.file_accepted"]).count() == 2


def test_held_back_records_are_told_and_only_they_are_sent_later(traders, client, settings, set_clock, schema):
    ana, ben = traders
    Agent.objects.filter(pk=ben.agent.pk).update(eic="bad")
    work()
    assert state() == "incomplete"
    assert open_alerts() == ["REMIT records of 2026-11-06 are held back, because reference data is missing."]
    assert "/admin/agents/agent/?q=bad" in client.get(reverse(REGISTER)).text
    for moment, overdue in ("2026-11-10 23:59", False), ("2026-11-11 00:01", True):
        set_clock(moment)
        work()
        assert ("The REMIT report of 2026-11-06 is overdue." in open_alerts()) == overdue
    assert "Overdue" in str(table_rows(client.get(reverse(REGISTER))))

    Agent.objects.filter(pk=ben.agent.pk).update(eic=ben.agent.eic)
    Agent.objects.filter(pk=ana.agent.pk).update(acer_code="A0000001X.ES")
    client.post(reverse("admin:reporting_remitday_write_all_again"))
    work()
    first, second = sent(settings)
    assert reports(first) == reports(first, ana.agent.eic) != []
    assert reports(second) == reports(second, ben.agent.eic) != []
    schema.assertValid(etree.fromstring(second))
    assert (state(), open_alerts()) == ("sent", [])


@pytest.mark.parametrize("shared_code", ["", "A0000001X.ES"])
def test_an_agent_downloads_what_was_sent_for_it_alone(traders, client, settings, schema, shared_code):
    ana, ben = traders
    Agent.objects.update(acer_code=shared_code)
    work()
    Agent.objects.update(acer_code="A0000002X.ES")
    own, other = (reverse("portal:remit_report", args=[RemitShare.objects.get(agent=x.agent).pk]) for x in traders)
    client.force_login(ana.user)
    assert own in client.get(reverse("portal:remit_reports")).text
    content = client.get(own).getvalue()
    assert reports(content) == reports(sent(settings)[0], "<buySellIndicator>S<") != []
    assert ben.agent.eic.encode() not in content
    schema.assertValid(etree.fromstring(content))
    assert client.get(other).status_code == 404


def test_a_trade_imported_late_goes_in_a_further_file(traders, settings):
    work()
    late = Trade.objects.get()
    late.pk, late.reference, late.imported, late.buy_order, late.sell_order = None, "X1", True, None, None
    late.price, late.time = Decimal(31), market_time("2026-11-06 12:00")
    late.save()
    work()
    work()
    assert list(RemitFile.objects.order_by("pk").values_list("orders", "trades"))[1:] == [(0, 2)]


def test_catching_up_takes_turns_and_survives_a_failure(traders, set_clock, monkeypatch, client):
    def full_disk(*arguments):
        raise OSError("No space left")

    set_clock("2026-11-09 08:00")
    assert watch.count_outstanding() == 3
    monkeypatch.setattr(writing, "SECONDS_IN_A_RUN", 0)
    with monkeypatch.context() as patch:
        patch.setattr(default_storage, "save", full_disk)
        work()
    days = RemitDay.objects.with_state().order_by("day").values_list("state", flat=True)
    assert list(days.all()) == ["failed", "due", "due"]
    assert open_alerts() == ["The REMIT files of 2026-11-06 could not be written."]
    work()
    assert list(days.all()) == ["failed", "empty", "due"]
    write_again(client)
    assert (list(days.all()), open_alerts()) == (["sent", "empty", "due"], [])


def test_a_day_with_no_file_at_all_is_still_due(traders, client):
    DeliveryPoint.objects.all().delete()
    work()
    assert (state(), RemitFile.objects.count()) == ("incomplete", 0)
    page = client.get(reverse("admin:reporting_remitday_change", args=[RemitDay.objects.get().pk])).text
    assert "records are held back" in page
    assert reverse("admin:reporting_deliverypoint_add") in page
