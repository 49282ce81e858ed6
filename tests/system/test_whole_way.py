"""The main job, in Chromium, with nothing but the real workers to move the market on."""

import re

import pytest
from lxml import etree
from playwright.sync_api import expect

from tests.system.servers import wait_for
from tests.system.steps import downloaded, follow, press, staff_menu

pytestmark = pytest.mark.system

APPLICANT = "Example Ginkgo Supply, S.L."
FEBRUARY = "GMES 2702"


def admit_the_applicant(staff):
    staff_menu(staff, "Applications")
    staff.get_by_role("link", name=APPLICANT).click()
    for item in "Powers of attorney", "Signed adhesion contract":
        row = staff.get_by_role("row").filter(has_text=item)
        row.get_by_role("button", name="Confirm").click()
        expect(row.get_by_role("button", name="Reopen")).to_be_visible()
    staff.get_by_role("link", name="Record the payment").click()
    staff.fill("[name=amount]", "1210.00")
    staff.get_by_role("button", name="Record the payment").click()
    follow(staff, "Admit")
    staff.get_by_role("button", name="Admit").click()
    expect(staff.locator("body")).to_contain_text("is admitted from 23 December 2026")
    staff.get_by_role("link", name="21XDEMOGINKGO").click()
    follow(staff, "Add a user")
    staff.fill("[name=username]", "ginkgo")
    staff.get_by_label("Trader").check()
    staff.get_by_label("Invoices").check()
    staff.get_by_role("button", name="Add a user").click()
    return {"username": "ginkgo", "password": staff.locator("#secret").inner_text()}


def move_clock(staff, to):
    staff_menu(staff, "Market clock")
    staff.get_by_label(to).check()
    press(staff, "Move the clock")
    expect(staff.locator("body")).to_contain_text("The market time is now")


def buy(trader, quantity, price):
    trader.fill("#quantity", quantity)
    trader.fill("#price", price)
    with trader.expect_response(lambda response: response.request.method == "POST") as answer:
        trader.click("#send")
    assert answer.value.status == 201


def wait_to_see(page, path, locator):
    def is_there():
        page.goto(path)
        # A pause, which leaves the processor to the workers.
        return locator.count() or page.wait_for_timeout(2000)

    wait_for(is_there, f"{locator} on {path}", seconds=120)


def test_from_admission_to_the_downloaded_invoice(demo_copy, visit):
    instance = demo_copy
    instance.start("demo", "--quiet", "--at", "2026-12-23 08:40")

    def rival_sells(quantity, price):
        order = {"product": FEBRUARY, "side": "sell", "quantity": quantity, "price": price, "confirm": True}
        assert instance.request("POST", "/api/v1/orders/", order, instance.users("trader")[0]["token"])[0] == 201

    staff = visit(instance, "operator", "/admin/")
    trader = visit(instance, admit_the_applicant(staff), f"/portal/trading/?product={FEBRUARY}")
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
    staff.close()
    # Rule 7.5: (100 × 31.00 + 300 × 31.40) / 400, and 400 MWh on each of February's 28 days.
    prices = trader.get_by_role("row").filter(has_text=FEBRUARY).filter(has_text="11,200")
    wait_to_see(trader, "/", prices)
    expect(prices.get_by_role("cell")).to_contain_text(["31.30", "31.00", "31.40", "31.00", "11,200"])

    finance = visit(instance, "finance", "/admin/")
    move_clock(finance, "The month's end")
    staff_menu(finance, "Monthly run")
    # New Year's Day is no working day, so no worker has prepared them yet.
    press(finance, "Prepare the drafts")
    issue = finance.get_by_role("button", name="Issue 7 invoices")
    # The page reloads itself until the drafts are ready.
    expect(issue).to_be_visible(timeout=120_000)
    issue.click()
    expect(finance.locator("body")).to_contain_text("Nothing is left to issue for December 2026", timeout=90_000)

    wait_to_see(trader, "/portal/invoices/", trader.get_by_role("row").filter(has_text="1,210.00"))
    monthly = trader.get_by_role("row").filter(has_text="Monthly fees")
    files = {
        name: downloaded(trader, monthly.get_by_role("link", name=name, exact=True)) for name in ("Facturae", "PDF")
    }
    invoice = etree.fromstring(files["Facturae"])
    assert invoice.findtext(".//BuyerParty//CorporateName") == APPLICANT
    # 11,200 MWh at 0.01 €, and 21% VAT. Admitted in mid-month, it owes no participation fee yet.
    assert invoice.findtext(".//InvoiceTotals/InvoiceTotal") == "135.52"
    assert files["PDF"].startswith(b"%PDF")
    assert "Traceback" not in instance.log
