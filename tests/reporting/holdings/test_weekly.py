from datetime import date

import pytest
from django.urls import reverse

from clearing.position_reports import holders
from clearing.position_reports.corrections import state_position
from clearing.position_reports.daily import report_due
from common import outbox
from common.models import Alert
from products.instruments.models import ThresholdSet
from products.switching.switch import switch_segment
from reporting.holdings.models import WeeklyHoldings
from reporting.holdings.weekly import CHANNEL, publish_due
from tests.clearing.position_reports.market import LEI, MONTH, Participant


@pytest.fixture
def pairs(db, set_clock):
    """Five commercial undertakings have each bought 1 MW of February, 672 MWh, from an investment firm."""
    set_clock("2026-11-03 09:00")
    switch_segment(None, "cimd", True, "For the test")
    ThresholdSet.objects.create(
        venue="cimd", family="Spanish Baseload", effective_from=date(2026, 1, 1), liquid=True, post_trade_lis=50_000
    )
    set_clock("2026-11-03 10:00")
    pairs = [(Participant(f"Buyer {n}"), Participant(f"Seller {n}")) for n in range(5)]
    for buyer, seller in pairs:
        holders.declare_own(buyer.actor, "commercial")
        holders.declare_own(seller.actor, "investment_firm")
        buyer.buys(1, seller)
    return pairs


@pytest.fixture
def run_at(set_clock):
    def run(*moments):
        for moment in moments:
            set_clock(moment)
            report_due()
            publish_due()

    return run


def lines(content):
    return [line.split(",", 2)[2] for line in content.decode("utf-8-sig").splitlines()[1:]]


def public(client, day):
    return lines(client.get(reverse("public:holdings_file", args=["cimd", day])).getvalue())


def test_the_week_is_published_and_sent_once_fridays_reports_are_valid(pairs, run_at, client, settings, tmp_path):
    run_at("2026-11-06 18:30", "2026-11-09 13:59")
    assert not WeeklyHoldings.objects.exists()
    run_at("2026-11-09 14:00", "2026-11-09 14:05")
    expected = ["commercial,3360,0,,,100.00,0.00,5", "investment_firm,0,3360,,,0.00,100.00,5"]
    assert public(client, "2026-11-06") == expected
    settings.OUTBOX_DIR = tmp_path
    outbox.deliver_channel(CHANNEL)
    assert lines((tmp_path / "authority/cimd/positions-2026-11-06.csv").read_bytes()) == expected
    page = client.get(reverse("public:holdings")).text
    assert "3,360" in page
    assert [each for pair in pairs for each in pair if each.agent.name in page or each.agent.eic in page] == []
    assert client.get(reverse("public:holdings"), {"day": "2026-13-01"}).status_code == 404


def test_a_deferred_volume_reaches_the_public_only_after_four_weeks(pairs, run_at, client):
    buyer, seller = pairs[0]
    buyer.buys(100, seller)
    # Neither a client's share of it nor a correction may give it away.
    holders.declare_own(buyer.actor, "commercial", LEI)
    state_position(buyer.actor, date(2026, 11, 3), MONTH, 100, LEI)
    run_at("2026-11-03 18:30")
    state_position(seller.actor, date(2026, 11, 3), MONTH, -99, reason="2 MW were given up")
    run_at("2026-11-27 18:30", "2026-11-30 14:00")
    assert public(client, "2026-11-06") == [
        "commercial,3360,0,,,100.00,0.00,5",
        "investment_firm,0,3360,,,0.00,100.00,5",
    ]
    assert public(client, "2026-11-27")[0] == "commercial,3360,0,0,0,100.00,0.00,5"
    to_authority = bytes(WeeklyHoldings.objects.get(day="2026-11-06").message.body)
    assert lines(to_authority)[0] == "commercial,70560,0,,,100.00,0.00,6"
    assert "70,560" not in client.get(reverse("public:holdings")).text
    run_at("2026-12-04 18:30", "2026-12-07 14:00")
    assert public(client, "2026-12-04")[0] == "commercial,70560,0,67200,0,100.00,0.00,6"


def test_a_holder_with_no_category_is_counted_and_supervision_is_told(pairs, run_at, client):
    Participant("Newcomer").buys(1, pairs[0][1])
    run_at("2026-11-06 18:30", "2026-11-09 14:00")
    assert public(client, "2026-11-06")[1] == "commercial+undeclared,4032,0,,,100.00,0.00,6"
    assert "category is not declared" in Alert.objects.get(key__startswith="holders_undeclared").text


def test_a_week_that_ends_on_good_friday_is_reported_as_of_thursday(db, set_clock, run_at):
    set_clock("2027-03-25 10:00")
    switch_segment(None, "cimd", True, "For the test")
    Participant("Ana").buys(1, Participant("Ben"), "Spanish Baseload 2705")
    run_at("2027-03-25 18:30", "2027-03-29 14:00")
    assert not WeeklyHoldings.objects.exists()
    run_at("2027-03-30 14:00")
    assert list(WeeklyHoldings.objects.values_list("day", "public_rows")) == [(date(2027, 3, 25), [])]
