from agents.models import Agent
from common.models import AuditEntry
from common.roles import StaffRole
from reporting.remit.models import DeliveryPoint, MarketPlace, RemitIdentity
from reporting.remit.reference import missing_reference_data
from tests.factories import make_staff
from tests.reporting.remit.conftest import table

LEI = "529900EXAMPLE0000000"
POINTS = "/admin/reporting/deliverypoint/"


def test_a_party_goes_by_acer_code_then_lei_and_without_any_code_is_held_back(written, ana, ben):
    ana.place("S 10@30")
    ben.place("B 10@30")
    Agent.objects.update(lei=LEI)
    Agent.objects.filter(pk=ana.agent.pk).update(acer_code="A0000001X.ES")
    codes = ["idOfMarketParticipant/ace", "idOfMarketParticipant/lei"]
    assert table(written().trades, *codes) == [f"- {LEI}", "A0000001X.ES -"]

    Agent.objects.filter(pk=ben.agent.pk).update(lei="", eic="none")
    report = written().report
    assert (report.orders, report.trades, report.held_back) == (2, 1, 3)
    assert [(each.code, each.records) for each in report.problems] == [("party", 3)]
    assert [each.text for each in missing_reference_data()] == [report.problems[0].text]


def test_each_missing_code_is_listed_with_the_records_that_wait_for_it(written, ana):
    assert missing_reference_data() == []
    ana.place("S 10@30")
    for model in (RemitIdentity, MarketPlace, DeliveryPoint):
        model.objects.all().delete()

    report = written().report
    assert (report.files, report.held_back, report.complete) == ([], 1, False)
    assert [(each.code, each.subject, each.records) for each in report.problems] == [
        ("reporting_entity", "", 1),
        ("market_place", "mibgas", 1),
        ("delivery_point", "PVB", 1),
    ]


def test_operations_see_what_is_missing_and_supply_it(db, client):
    DeliveryPoint.objects.filter(place="PVB").delete()
    client.force_login(make_staff(StaffRole.OPERATIONS))
    assert "The delivery point PVB (Gas) has no EIC." in client.get(POINTS).text

    point = {"commodity": "gas", "place": "PVB", "eic": "10YEU-EUROGAS--8"}
    assert "not a valid EIC" in client.post(f"{POINTS}add/", point).text
    point["eic"] = "21Y0000000001278"
    assert "No product is delivered there" in client.post(f"{POINTS}add/", point | {"place": "Mars"}).text
    assert client.post(f"{POINTS}add/", point).status_code == 302
    assert "No code that REMIT reports need is missing." in client.get(POINTS).text
    assert AuditEntry.objects.filter(action="deliverypoint.added").exists()

    entity = "/admin/reporting/remitidentity/1/change/"
    assert "is not an ACER code, an LEI or an EIC" in client.post(entity, {"code": "XMIC"}).text
    assert client.post(entity, {"code": "b0000001x.es"}).status_code == 302
    assert RemitIdentity.objects.get().code == "B0000001X.ES"
