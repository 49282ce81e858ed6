import pytest
from lxml import html

from common.roles import StaffRole
from tests.factories import make_staff
from tests.pages import table_rows
from tests.trading.conftest import MONTH
from trading.models import DailyPrice, JournalEntry, Order, Session, Trade
from trading.tasks import run_sessions


@pytest.fixture
def traded(continuous, ana, ben):
    ana.place("S 10@30.10")
    ben.place("B 4@30.10")
    ben.place("B 5@29.90")


def test_the_board_shows_each_books_state(client, traded):
    client.force_login(make_staff("operations"))
    [row] = [row for row in table_rows(client.get("/admin/trading/book/")) if row[0] == MONTH]
    assert row[1:7] == ["Continuous trading", "Closes Tue 18:00", "29.90", "30.10", "30.10", "112"]


@pytest.mark.parametrize("role", StaffRole.values)
def test_every_link_on_a_roles_home_page_opens(client, traded, role):
    client.force_login(make_staff(role))
    home = client.get("/admin/")
    assert home.context["market"]["trades_today"] == 1
    links = set(html.fromstring(home.content).xpath("//*[@id='content']//a/@href"))
    assert {link: client.get(link, follow=True).status_code for link in links} == dict.fromkeys(links, 200)


def test_staff_without_a_role_see_nothing_of_the_market(client, traded):
    client.force_login(make_staff())
    assert MONTH not in client.get("/admin/").text
    assert client.get("/admin/trading/book/").status_code == 403


@pytest.mark.parametrize("model", [Session, Order, Trade, DailyPrice, JournalEntry])
def test_records_are_found_and_read_but_never_edited(admin_client, traded, set_clock, model):
    set_clock("2026-11-03 18:01")
    run_sessions()
    address = f"/admin/trading/{model._meta.model_name}/"
    record = admin_client.get(address, {"q": f'"{MONTH}"'}).context["cl"].result_list[0]
    assert MONTH in admin_client.get(f"{address}{record.pk}/change/").text
    for action in ("add", f"{record.pk}/change", f"{record.pk}/delete"):
        assert admin_client.post(f"{address}{action}/").status_code == 403


def test_a_session_links_to_its_own_part_of_the_journal(admin_client, traded, set_clock, ana):
    set_clock("2026-11-04 10:00")
    ana.place("S 1@31")
    sessions = admin_client.get("/admin/trading/session/", {"q": f'"{MONTH}"'})
    orders_placed = []
    for link in html.fromstring(sessions.content).xpath("//a[text()='Entries']/@href"):
        orders_placed.append(sum("Place" in row for row in table_rows(admin_client.get(link))))
    assert orders_placed == [1, 3]
