import pytest
from django.urls import reverse
from lxml import html

from common import menus, staff_menu
from common.roles import StaffRole
from tests.factories import make_agent, make_staff
from trading.models import Claim

pytestmark = pytest.mark.django_db

SIDEBAR, TABS = "//*[@id='nav-sidebar-apps']//a", "//nav[contains(@class, 'job-tabs')]/a"


def links(client, url, where):
    page = client.get(url, follow=True)
    assert page.status_code == 200, url
    return {link.get("href"): link.text_content().split() for link in html.fromstring(page.text).xpath(where)}


def test_every_page_is_two_clicks_from_home(admin_client, monkeypatch):
    # As if every segment ran.
    monkeypatch.setattr(menus, "entries_of", menus._declared)
    sidebar = links(admin_client, "/admin/", SIDEBAR)
    reached = set(sidebar) | set(links(admin_client, reverse("staff:set_up"), "//*[@id='content']//a"))
    for url in sidebar:
        reached |= set(links(admin_client, url, TABS))
    assert {reverse(entry.url_name) for entry in menus.entries_of("staff")} - reached == set()
    assert len(sidebar) <= 27


@pytest.mark.parametrize("role", StaffRole.values)
def test_a_role_is_offered_all_its_pages_and_no_other(rf, role):
    request = rf.get("/admin/")
    request.user = make_staff(role)
    offered = {page.url_name for pages in staff_menu.menu_of(request).pages.values() for page in pages}
    assert offered == {entry.url_name for entry in menus.entries_of("staff") if request.user.has_perm(entry.needs)}


def test_what_waits_is_counted_on_the_job_and_on_its_tab(admin_client, monkeypatch, set_clock):
    monkeypatch.setattr(menus, "entries_of", menus._declared)
    set_clock("2026-11-03 10:00")
    claim = Claim.objects.create(agent=make_agent(), kind="consultation", text="Why?", filed_at="2026-11-03T09:00Z")
    claims, record = "/admin/trading/claim/", f"/admin/trading/claim/{claim.pk}/change/"
    assert links(admin_client, record, f"{SIDEBAR}[contains(@class, 'active')]") == {claims: ["gavel", "Claims", "1"]}
    assert links(admin_client, record, f"{TABS}[@aria-current]") == {claims: ["Claims", "1"]}
