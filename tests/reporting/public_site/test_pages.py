from datetime import date
from decimal import Decimal

from django.urls import reverse

from agents.models import SegmentAdmission
from common import clock
from invoicing.models import Fee
from mibgas_site.demo import public_site
from reporting.directory.models import AssistanceNumber
from tests.factories import make_agent, make_agent_user
from trading.market_making.models import MakerAgreement


def test_the_bar_is_short_and_every_entry_opens(client, read):
    bar = read("/", "//header/nav/a | //header/nav//summary")
    assert bar[:4] == ["Daily prices", "Forward curve", "Contracts", "Market notices"]
    assert bar[4:] == ["Data", "The market", "Rules and help"]
    links = read("/", "//header/nav//a/@href")
    assert {reverse(f"public:{name}") for name in ("yearly", "api_guide", "apply", "fee_schedules")} <= set(links)
    assert {client.get(link).status_code for link in links} == {200}

    client.force_login(make_agent_user(make_agent()))
    assert read("/portal/account/", "//details[summary='Public site']//a/@href") != []
    assert "Forward curve" not in read("/portal/account/", "//header/nav/a")


def test_each_example_of_the_api_page_answers_a_visitor(client, read):
    links = read("/data/", "//main//a/@href")
    examples = [link for link in links if link != reverse("api:schema")]
    assert len(examples) == 6
    assert {(each.status_code, each["Content-Type"]) for each in map(client.get, examples)} == {
        (200, "application/json")
    }


def test_the_curve_takes_the_last_price_then_the_reference_and_invents_none(publish, read, client):
    publish("GQES 27Q2", "2026-11-02", reference="28", volume_mwh=910)
    publish("GMES 2702", "2026-11-02", reference="30.15", last="30.2", volume_mwh=280)
    publish("GYES 28", "2026-11-02", volume_mwh=0)
    publish("GMES 2702", "2026-11-03", closed=False, auction="31", reference="31")
    assert read("/curve/", "//tbody//th | //tbody//td[2]") == ["GMES 2702", "30.20", "GQES 27Q2", "28.00"]
    # February is 28 of the 150 days from 1 February to 30 June, and the quarter starts after 59.
    assert read("/curve/", "//line[@class='level month']/@x2") == ["18.67%"]
    assert read("/curve/", "//line[@class='level quarter']/@x1") == ["39.33%"]
    assert client.get("/curve/?day=soon").status_code == 400


def test_a_listed_contract_leads_to_its_price_and_volume_charts(publish, read):
    publish("GMES 2702", "2026-11-02", reference="30", volume_mwh=280)
    publish("GMES 2702", "2026-11-03", reference="31", volume_mwh=560)
    [history] = read("/contracts/", "//a[.='GMES 2702']/@href")
    assert read(history, "//svg[@class='prices']//circle") == ["2 Nov 2026: 30.00", "3 Nov 2026: 31.00"]
    assert read(history, "//svg[@class='volumes']//rect/@height") == ["50.0%", "100.0%"]


def test_the_lists_name_todays_agents_and_count_the_market_makers(read):
    maker, former = make_agent("Example Maker"), make_agent("Example Former Maker")
    make_agent("Example Newcomer", admitted_on=date(2026, 11, 4))
    make_agent("Example Elsewhere", segments=["omip"])
    SegmentAdmission.objects.filter(agent=make_agent("Example Leaver")).update(withdrawn_on=date(2026, 11, 3))
    terms = {"maturities": 1, "max_spread": Decimal(1), "min_quantity": 10, "required_share": Decimal(80)}
    for agent, until in (maker, None), (former, date(2026, 11, 2)):
        MakerAgreement.objects.create(agent=agent, products=[], valid_from=date(2026, 1, 1), valid_until=until, **terms)

    assert sorted(read("/agents/", "//tbody//th")) == ["Example Former Maker", "Example Maker"]
    assert read("/agents/", "//*[@id='makers']") == [f"1 market maker Example Maker {maker.eic}"]


def test_fees_in_force_and_notified_are_public_and_others_are_not(read):
    for amount, starts, notified in [
        ("0.01", "2025-01-01", "2024-01-01"),
        ("0.02", "2026-01-01", "2025-01-01"),
        ("0.03", "2027-01-01", "2026-11-03"),
        ("0.04", "2028-01-01", "2026-11-04"),
    ]:
        Fee.objects.create(
            kind="trading", segment="futures", amount=Decimal(amount), valid_from=starts, notified_on=notified
        )
    assert read("/fees/", "//tbody/tr") == [
        "Trading fee 0.02 €/MWh 1 Jan 2026",
        "Trading fee 0.03 €/MWh 1 Jan 2027 To come",
    ]


def test_the_demo_fills_the_site_and_two_assistance_numbers_must_stay(staff, read):
    public_site.seed(clock.now())
    assert read("/rules/", "//main//*[contains(@class, 'badge')]") == ["In force", "To come", "In force"]
    delete = reverse("admin:reporting_assistancenumber_delete", args=[AssistanceNumber.objects.first().pk])
    assert "at least two" in staff.post(delete, {"post": "yes"}, follow=True).text
    assert read("/assistance/", "//a[@class='telephone']/@href") == ["tel:+442079460100", "tel:+442079460101"]
