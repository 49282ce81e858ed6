import pytest

from agents.models import Membership
from common import jobs
from common.models import AuditEntry
from reporting.subscriptions.mailing import mail_due
from reporting.subscriptions.models import ReportSubscription
from tests.factories import make_agent, make_agent_user
from tests.trading.conftest import Trader
from trading.models import Trade
from trading.trade_cancellation import cancel_trades

PAGE = "/portal/daily-report/"


@pytest.fixture
def reader(client, publish, set_clock):
    set_clock("2026-11-02 09:00")
    user = make_agent_user(make_agent(), "read_only")
    user.email = "reader@agent.example"
    user.save()
    client.force_login(user)
    assert "Sent to reader@agent.example" in client.post(PAGE, {"subscribe": "mibgas"}, follow=True).text
    return user


@pytest.fixture
def reports(mails):
    def reports():
        mail_due()
        return [mail for mail in mails() if mail["To"] == "reader@agent.example"]

    return reports


def test_a_session_and_its_correction_are_mailed_once_each(reader, reports, set_clock):
    def publish_at(moment):
        set_clock(moment)
        for job in jobs.all_jobs():
            if job.name.startswith("trading.tasks."):
                job.run()

    set_clock("2026-11-02 10:00")
    seller, buyer = Trader("Seller"), Trader("Buyer")
    for price in (30, 32):
        seller.place(f"S 100@{price}")
        buyer.place(f"B 100@{price}")
    publish_at("2026-11-02 10:01")
    assert reports() == []

    publish_at("2026-11-02 19:00")
    reports()
    [first] = reports()
    assert "GMES 2702: reference 31.00, last 32.00, volume 5,600 MWh" in first.get_content()
    assert "/prices/2026-11-02.xlsx?venue=mibgas&version=1" in first.get_content()

    cancel_trades(None, [Trade.objects.latest("pk")], "Wrong price")
    publish_at("2026-11-02 19:30")
    reports()
    _first, second = reports()
    assert "Corrected daily prices" in second["Subject"]
    assert "Version 2, published 2 Nov 2026, 19:30. It corrects GMES 2702." in second.get_content()
    assert "GMES 2702: reference 30.00" in second.get_content()


def test_earlier_days_are_not_mailed(reader, reports, publish):
    publish("GMES 2702", "2026-10-30", reference="30")
    assert reports() == []


def test_unsubscribing_stops_the_mail(client, reader, reports, closed_day):
    assert "Not subscribed" in client.post(PAGE, {"unsubscribe": "mibgas"}, follow=True).text
    assert reports() == []
    actions = AuditEntry.objects.filter(action__startswith="daily_report").order_by("pk")
    assert [each.action for each in actions] == ["daily_report.subscribed", "daily_report.unsubscribed"]


def test_the_subscription_ends_with_the_access(reader, reports, closed_day):
    Membership.objects.filter(user=reader).update(roles=[])
    assert reports() == []
    assert not ReportSubscription.objects.exists()
    assert AuditEntry.objects.filter(action="daily_report.lapsed").count() == 1


def test_a_refusal_names_its_cause(client, publish):
    client.force_login(make_agent_user(make_agent()))
    assert "There is no venue" in client.post(PAGE, {"subscribe": "nowhere"}, follow=True).text
    assert client.post(PAGE, {"subscribe": "mibgas"}, follow=True).text.count("has no email address") == 2
    assert not ReportSubscription.objects.exists()
