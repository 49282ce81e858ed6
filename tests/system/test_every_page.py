"""Every page of the demo, in each language."""

import pytest

from tests.system.demo_pages import pages_of

pytestmark = pytest.mark.system

# Pages that are reached only through a record, to show that the search for pages goes deep enough.
DEEP_PAGES = {
    "public": {"public:contract", "public:notice"},
    "portal": {"portal:invoice", "portal:user"},
    "admin": {"admin:agents_agent_change", "admin:trading_trade_change", "admin:invoicing_invoice_change"},
}


@pytest.mark.parametrize("door", DEEP_PAGES)
def test_every_page_opens_in_english_and_spanish(demo_copy, door):
    pages = pages_of(demo_copy, door, "en", "es")
    english, spanish = pages[: len(pages) // 2], pages[len(pages) // 2 :]

    assert DEEP_PAGES[door] <= {page.route for page in english}
    assert [page for page in pages if page.status != 200] == []
    assert [page for page in pages if page.leftovers] == []
    assert [page for page in english if page.language != "en"] == []
    assert [page for page in spanish if page.language != "es"] == []
