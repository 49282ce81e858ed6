"""The main job, in Chromium, with nothing but the real workers to move the market on."""

import re
from pathlib import Path

import pytest
from lxml import etree
from playwright.sync_api import expect, sync_playwright

from tests.system.servers import wait_for

pytestmark = pytest.mark.system

APPLICANT = "Example Ginkgo Supply, S.L."
JANUARY = "GMES 2701"


@pytest.fixture
def sign_in(instance, program):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"))
        expect.set_options(timeout=30_000)

        def open_page(path, user):
            page = browser.new_page(base_url=instance.url, viewport={"width": 1400, "height": 1000})
            page.goto(path)
            page.fill("[name=username]", user["username"])
            page.fill("[name=password]", user["password"])
            with page.expect_navigation():
                page.keyboard.press("Enter")
            return page

        yield open_page


def admit_the_applicant(staff):
    staff.get_by_role("link", name="Applications").first.click()
    staff.get_by_role("link", name=APPLICANT).click()
    for item in "Powers of attorney", "Signed adhesion contract":
        row = staff.get_by_role("row").filter(has_text=item)
        row.get_by_role("button", name="Confirm").click()
        expect(row.get_by_role("button", name="Reopen")).to_be_visible()
    staff.get_by_role("link", name="Record the payment").click()
    staff.fill("[name=amount]", "1210.00")
    staff.get_by_role("button", name="Record the payment").click()
    staff.get_by_role("link", name="Admit").click()
    staff.get_by_role("button", name="Admit").click()
    expect(staff.locator("body")).to_contain_text("is admitted from 27 November 2026")
    staff.get_by_role("link", name="21XDEMOGINKGO").click()
    staff.get_by_role("link", name="Add a user").click()
    staff.fill("[name=username]", "ginkgo")
    staff.get_by_label("Trader").check()
    staff.get_by_label("Invoices").check()
    staff.get_by_role("button", name="Add a user").click()
    return {"username": "ginkgo", "password": staff.locator("#secret").inner_text()}


def move_clock(staff, to):
    staff.goto("/admin/")
    staff.get_by_role("link", name="Market clock").first.click()
    staff.get_by_label(to).check()
    staff.get_by_role("button", name="Move the clock").click()
    expect(staff.locator("body")).to_contain_text("The market time is now")


def buy(trader, quantity, price):
    trader.fill("#quantity", quantity)
    trader.fill("#price", price)
    with trader.expect_response(lambda response: response.request.method == "POST") as answer:
        trader.click("#send")
    assert answer.value.status == 201


def wait_to_see(page, path, locator):
    wait_for(lambda: page.goto(path) and locator.count(), f"{locator} on {path}")


def test_from_admission_to_the_downloaded_invoice(instance, sign_in):
    instance.start("demo", "--quiet", "--at", "2026-11-27 08:40")

    def rival_sells(quantity, price):
        order = {"product": JANUARY, "side": "sell", "quantity": quantity, "price": price, "confirm": True}
        assert instance.request("POST", "/api/v1/orders/", order, instance.users("trader")[0]["token"])[0] == 201

    staff = sign_in("/admin/", instance.users("operator")[0])
    trader = sign_in(f"/portal/trading/?product={JANUARY}", admit_the_applicant(staff))
    own_trades = trader.locator("#own-trades tbody tr")

    rival_sells(100, "31.00")
    buy(trader, "100", "31.00")
    move_clock(staff, "The next phase (Matching)")
    expect(own_trades).to_contain_text([re.compile(r"31\.00.*100.*Auction", re.S)])

    move_clock(staff, "The next phase (Continuous trading)")
    rival_sells(300, "31.40")
    expect(trader.locator("#sells tbody tr")).to_contain_text(["31.40"])
    buy(trader, "300", "31.40")
    expect(own_trades).to_have_count(2)

    move_clock(staff, "The next phase (Finished)")
    # Rule 7.5: (100 × 31.00 + 300 × 31.40) / 400, and 400 MWh on each of January's 31 days.
    prices = trader.get_by_role("row").filter(has_text=JANUARY).filter(has_text="12,400")
    wait_to_see(trader, "/", prices)
    expect(prices.get_by_role("cell")).to_contain_text(["31.30", "31.00", "31.40", "31.00", "12,400"])

    finance = sign_in("/admin/", instance.users("finance")[0])
    move_clock(finance, "The month's end")
    finance.get_by_role("link", name="Monthly run").first.click()
    issue = finance.get_by_role("button", name="Issue 7 invoices")
    wait_to_see(finance, finance.url, issue)
    issue.click()
    expect(finance.locator("body")).to_contain_text("Nothing is left to issue for November 2026", timeout=90_000)

    wait_to_see(trader, "/portal/invoices/", trader.get_by_role("row").filter(has_text="1,210.00"))
    monthly = trader.get_by_role("row").filter(has_text="F2026-")
    files = {}
    for name in "Facturae", "PDF":
        with trader.expect_download() as download:
            monthly.get_by_role("link", name=name, exact=True).click()
        files[name] = Path(download.value.path()).read_bytes()
    invoice = etree.fromstring(files["Facturae"])
    assert invoice.findtext(".//BuyerParty//CorporateName") == APPLICANT
    # 12,400 MWh at 0.01 €, and 21% VAT. Admitted in mid-month, it owes no participation fee yet.
    assert invoice.findtext(".//InvoiceTotals/InvoiceTotal") == "150.04"
    assert files["PDF"].startswith(b"%PDF")
    assert "Traceback" not in instance.log
