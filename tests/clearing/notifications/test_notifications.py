from datetime import date, datetime, timedelta

import pytest
from django.urls import reverse
from lxml import etree
from stdnum.eu import eic

from clearing.notifications import sending
from clearing.notifications.models import BalancingArea, Notification, NotifiedQuantity
from clearing.notifications.own_clearing import own_segments, set_clearer
from clearing.notifications.proofs import notifications_balance
from common import outbox
from common.errors import Refused
from common.models import Alert, AuditEntry, Operator
from tests.clearing.notifications.deals import deal
from tests.factories import api_client_for, make_agent, make_agent_user, make_eic, make_staff
from trading.trade_cancellation import cancel_trades

pytestmark = pytest.mark.django_db

DAY_AHEAD, WITHIN_DAY = "TVB DA We261104", "TVB WD We261104"
POINT = "21YEXAMPLE-TVB1" + eic.calc_check_digit("21YEXAMPLE-TVB1")


@pytest.fixture
def agents(set_clock):
    set_clock("2026-11-03 13:00")
    return [make_agent(f"Example {name}, S.A.") for name in ("Ana", "Ben", "Cruz")]


def add_area(place="TVB", **fields):
    return BalancingArea.objects.create(place=place, manager_eic=make_eic(), point_eic=POINT, **fields)


@pytest.fixture
def sent(settings, tmp_path, shared):
    """Runs the job and the outbox, and returns every document in the folder, each checked against the schema."""
    settings.OUTBOX_DIR = tmp_path
    schema = etree.XMLSchema(file=str(next((shared / "data/edigas/nomination").glob("*-6-1.xsd"))))

    def documents():
        sending.notify_due()
        outbox.deliver_due()
        found = [etree.parse(path) for path in sorted(tmp_path.glob("nomint/*/*.xml"), key=lambda path: path.name)]
        for document in found:
            schema.assertValid(document)
        return found

    return documents


def text(element, name):
    return element.findtext(f".//{{*}}{name}")


def hours(interval):
    start, end = map(datetime.fromisoformat, interval.split("/"))
    return (end - start) // timedelta(hours=1)


def kwh_received(document):
    hourly = text(document, "measureUnit.unitOfMeasureCode") == "KW1"
    return {
        text(account, "externalAccount"): sum(
            int(text(period, "quantity.amount"))
            * (hours(text(period, "timeInterval")) if hourly else 1)
            * {"Z03": 1, "Z02": -1}[text(period, "direction.gasDirectionCode")]
            for period in account.iterfind("{*}Period")
        )
        for account in document.iterfind(".//{*}External_Account")
    }


def test_each_area_gets_one_net_document_when_it_is_due(agents, sent, set_clock):
    ana, ben, cruz = agents
    area = add_area(account="EXAMPLE-1")
    add_area("AVB")
    deal(ana, ben, 100, DAY_AHEAD)
    deal(cruz, ana, 30, DAY_AHEAD)
    deal(ben, cruz, 5, "DA AVB We261104")
    set_clock("2026-11-03 12:59")
    assert sent() == []
    set_clock("2026-11-03 13:00")
    avb, tvb = sent()
    assert kwh_received(tvb) == {ana.eic: 70_000, ben.eic: -100_000, cruz.eic: 30_000}
    assert kwh_received(avb) == {ben.eic: 5_000, cruz.eic: -5_000}
    assert text(tvb, "recipient_MarketParticipant.identification") == area.manager_eic
    assert text(tvb, "issuer_MarketParticipant.identification") == Operator.objects.get().eic
    assert (text(tvb, "internalAccount"), text(avb, "internalAccount")) == ("EXAMPLE-1", Operator.objects.get().eic)
    assert len(sent()) == 2


@pytest.mark.parametrize("unit", ["KW1", "KW2"])
@pytest.mark.parametrize(
    ("eve", "code", "period"),
    [
        ("2027-03-26", "TVB DA Sa270327", "2027-03-27T05:00Z/2027-03-28T04:00Z"),
        ("2026-10-23", "TVB DA Sa261024", "2026-10-24T04:00Z/2026-10-25T05:00Z"),
        ("2026-10-24", "TVB DA Su261025", "2026-10-25T05:00Z/2026-10-26T05:00Z"),
    ],
)
def test_the_energy_adds_up_on_days_of_23_25_and_24_hours(agents, sent, set_clock, unit, eve, code, period):
    ana, ben, _cruz = agents
    add_area(unit=unit)
    set_clock(f"{eve} 14:00")
    deal(ana, ben, 7, code)
    (document,) = sent()
    assert text(document, "validityPeriod") == period
    assert kwh_received(document) == {ana.eic: 7_000, ben.eic: -7_000}
    intervals = [each.text for each in document.find(".//{*}External_Account").iterfind(".//{*}timeInterval")]
    assert sum(map(hours, intervals)) == hours(period)


def test_a_later_trade_and_a_cancellation_make_new_versions_down_to_zero(agents, sent, set_clock):
    ana, ben, cruz = agents
    add_area()
    first = deal(ana, ben, 100, DAY_AHEAD)
    sent()
    set_clock("2026-11-04 11:00")
    second = deal(cruz, ana, 100, WITHIN_DAY)
    assert kwh_received(sent()[-1]) == {ana.eic: 0, ben.eic: -100_000, cruz.eic: 100_000}
    set_clock("2026-12-04 11:00")
    cancel_trades(None, [first, second], "Made in error")
    documents = sent()
    assert kwh_received(documents[-1]) == {ana.eic: 0, ben.eic: 0, cruz.eic: 0}
    assert [text(each, "version") for each in documents] == ["1", "2", "3"]
    assert len({text(each, "identification") for each in documents}) == 1
    assert len(sent()) == 3


def test_futures_are_only_computed_until_the_operator_clears_them(agents, sent, set_clock):
    ana, ben, _cruz = agents
    add_area()
    deal(ana, ben, 10, "M TVB 2612")
    set_clock("2026-11-30 14:00")
    assert sent() == []
    assert NotifiedQuantity.objects.get(agent=ana, notification__ccp_segment="futures").net_mwh == 10
    set_clearer(None, "futures", date(2026, 12, 2), by_operator=True)
    set_clock("2026-12-01 14:00")
    deal(ana, ben, 5, "TVB DA We261202")
    (document,) = sent()
    assert kwh_received(document) == {ana.eic: 15_000, ben.eic: -15_000}
    set_clearer(None, "futures", date(2026, 12, 2), by_operator=False)
    assert kwh_received(sent()[-1]) == {ana.eic: 5_000, ben.eic: -5_000}


def test_who_clears_is_set_by_staff_for_days_to_come(agents, client):
    client.force_login(make_staff("operations"))
    page, choice = reverse("admin:clearing_ownclearing_choose"), {"segment": "futures", "clearer": "operator"}
    assert "has not begun" in client.post(page, choice | {"first_gas_day": "2026-11-03"}).text
    assert client.post(page, choice | {"first_gas_day": "2026-11-04"}).status_code == 302
    assert (own_segments(), own_segments(date(2026, 11, 4))) == ({"spot"}, {"spot", "futures"})
    assert AuditEntry.objects.filter(action="clearer.set").count() == 1
    with pytest.raises(Refused):
        set_clearer(None, "spot", date(2026, 11, 4), by_operator=False)


def test_missing_data_alerts_staff_and_holds_the_document(agents, sent):
    deal(*agents[:2], 100, DAY_AHEAD)
    assert sent() == sent() == []
    assert "Balancing areas" in Alert.objects.get().text
    add_area()
    Operator.objects.update(eic="")
    assert sent() == []
    assert "The operator has no valid EIC" in Alert.objects.latest("pk").text
    Operator.objects.update(eic=make_eic())
    assert [text(each, "version") for each in sent()] == ["1"]
    assert not Alert.objects.filter(settled_at=None).exists()


def test_a_day_that_is_over_is_first_sent_only_by_staff(agents, sent, set_clock, client):
    add_area()
    deal(*agents[:2], 100, DAY_AHEAD)
    set_clock("2026-11-05 06:00")
    assert sent() == []
    assert "send it by hand" in Alert.objects.get().text
    client.force_login(make_staff("operations"))
    page = reverse("admin:clearing_notification_send")
    assert "has net gas there" in client.post(page, {"place": "AVB", "gas_day": "2026-11-04"}).text
    client.post(page, {"place": "TVB", "gas_day": "2026-11-04"})
    (document,) = sent()
    download = reverse("admin:clearing_notification_download", args=[Notification.objects.get().pk])
    assert kwh_received(etree.fromstring(client.get(download, {"format": "xml"}).content)) == kwh_received(document)
    assert f'{agents[0].eic},"Example Ana, S.A.",100' in client.get(download).getvalue().decode()


def test_staff_cannot_enter_a_wrong_eic(agents, client):
    client.force_login(make_staff("operations"))
    page = reverse("admin:clearing_balancingarea_add")
    area = {"place": "TVB", "manager_eic": make_eic(), "point_eic": POINT, "unit": "KW2", "first_sent_at": "13:00"}
    assert "is not an EIC" in client.post(page, area | {"manager_eic": "21X"}).text
    assert "not of a point" in client.post(page, area | {"point_eic": make_eic()}).text
    assert client.post(page, area).status_code == 302


def test_an_agent_sees_its_latest_quantity_and_no_other(agents, sent, client):
    ana, ben, cruz = agents
    add_area()
    deal(ana, ben, 100, DAY_AHEAD)
    sent()
    deal(ana, cruz, 777, DAY_AHEAD)
    sent()
    user = make_agent_user(ben)
    (own,) = api_client_for(user, ben).get(reverse("api:notifications"), {"gas_day": "2026-11-04"}).json()["results"]
    assert (own["net_mwh"], own["version"], own["sent"]) == (-100, 2, True)
    client.force_login(user)
    page = client.get(reverse("portal:notifications"))
    assert [each.net_mwh for each in page.context["page_obj"]] == [-100]


def test_the_audit_finds_a_notification_that_does_not_balance(agents, sent):
    add_area()
    deal(*agents[:2], 100, DAY_AHEAD)
    sent()
    assert list(notifications_balance()) == []
    NotifiedQuantity.objects.create(notification=Notification.objects.get(), agent=agents[2], net_mwh=3)
    assert "differ by 3 MWh" in next(notifications_balance())
