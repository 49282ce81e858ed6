"""Each role's main task in Chromium, from its home page and with that role's permissions alone.

The tests share one copy of the demo, and each keeps to records of its own. The trader is in `test_trading_screen.py`,
and the monthly run, which needs the workers, in `test_whole_way.py`.
"""

import email
import email.policy
import re
import subprocess

import pytest
from playwright.sync_api import expect

from tests.system.steps import choose, downloaded, field, fill, follow, menu, press, row, sees, staff_menu

pytestmark = pytest.mark.system

ALDER, BIRCH, CEDAR = "Example Alder Gas, S.L.", "Example Birch Energía, S.L.", "Example Cedar Trading, S.L."
DOGWOOD, GINKGO = "Example Dogwood Gaz SAS", "Example Ginkgo Supply, S.L."
FEBRUARY = "GMES 2702"


def api(demo, username, path, body=None):
    status, answer = demo.request("POST" if body else "GET", f"/api/v1/{path}", body, demo.user(username)["token"])
    assert status in (200, 201), answer
    return answer


def link_mailed_to(demo, address):
    demo.evaluate("from common import outbox; outbox.deliver_due()")
    mails = (
        email.message_from_bytes(f.read_bytes(), policy=email.policy.default) for f in demo.data_dir.rglob("*.eml")
    )
    [mail] = [mail for mail in mails if mail["To"] == address]
    return re.search(rf"{demo.url}(\S+)", mail.get_body("plain").get_content())[1]


def test_an_admissions_clerk_admits_an_applicant(demo, visit):
    clerk = visit(demo, "admissions", "/admin/")
    staff_menu(clerk, "Applications")
    follow(clerk, GINKGO)
    expect(clerk.get_by_role("link", name=re.compile("Admit$"))).to_have_count(0)
    for item in "Powers of attorney", "Signed adhesion contract":
        press(row(clerk, item), "Confirm")
        expect(row(clerk, item).get_by_role("button", name="Reopen")).to_be_visible()
    follow(clerk, "Record the payment")
    fill(clerk, {"Amount": "1210.00"})
    press(clerk, "Record the payment")
    follow(clerk, "Admit")
    press(clerk, "Admit")

    sees(clerk, "is admitted from 22 December 2026")
    staff_menu(clerk, "Register")
    expect(row(clerk, GINKGO)).to_contain_text("Admitted")


def test_a_market_operator_upholds_a_claim(demo, visit):
    [book] = [book for book in api(demo, "alder", "books/")["results"] if book["product"] == FEBRUARY]
    order = {"product": FEBRUARY, "side": "buy", "quantity": 10, "price": book["ask"], "ref": "slip", "confirm": True}
    api(demo, "alder", "orders/", order)

    def the_trade():
        [trade] = [each for each in api(demo, "alder", "trades/?day=2026-12-22")["results"] if each["ref"] == "slip"]
        return trade

    api(demo, "alder", "claims/", {"kind": "trade", "trade": the_trade()["id"], "text": "We meant to sell."})

    operator = visit(demo, "operations", "/admin/")
    staff_menu(operator, "Claims")
    row(operator, ALDER).get_by_role("link").first.click()
    sees(operator, "We meant to sell.")
    follow(operator, "Uphold")
    operator.locator("textarea").fill("A manifest error.")
    press(operator, "Uphold")

    sees(operator, "Upheld")
    assert the_trade()["cancelled_at"]
    assert [claim["status"] for claim in api(demo, "alder", "claims/?kind=trade")["results"]] == ["upheld"]


def test_a_market_operator_uploads_a_list_that_bars_an_agent(demo, visit):
    order = {"product": "M TVB 2701", "side": "buy", "quantity": 10, "price": "28.00", "confirm": True}
    resting = api(demo, "birch", "orders/", order)
    update = f"list,eic,area,status\nupdate,{demo.user('birch')['agent']},TVB,none\n"

    operator = visit(demo, "operations", "/admin/")
    staff_menu(operator, "Right to trade", "Daily lists")
    follow(row(operator, "Technical manager", "TVB"), "Upload a list")
    operator.set_input_files("[type=file]", {"name": "today.csv", "mimeType": "text/csv", "buffer": update.encode()})
    press(operator, "Preview")
    sees(operator, BIRCH)
    assert api(demo, "birch", f"orders/{resting['id']}/")["status"] == "open"
    press(operator, "Confirm the import")

    expect(row(operator, BIRCH, "TVB")).to_contain_text("Not authorised")
    assert api(demo, "birch", f"orders/{resting['id']}/")["status"] != "open"
    assert demo.request("POST", "/api/v1/orders/", order, demo.user("birch")["token"])[1]["code"] == "not_authorised"


def test_a_supervisor_decides_a_case_and_reports_it(demo, visit, program):
    supervisor = visit(demo, "supervisor", "/admin/")
    staff_menu(supervisor, "Surveillance", "Cases")
    row(supervisor, "Example: a round trip").get_by_role("link").first.click()
    follow(supervisor, "The book at that moment")
    sees(supervisor, "Example Elm Markets")
    supervisor.go_back()
    follow(supervisor, "Decide")
    field(supervisor, "Report to the authority").check()
    fill(supervisor, {"Reasons": "Neither leg had a purpose.", "Authority": "Example Authority"})
    press(supervisor, "Decide")

    report = downloaded(supervisor, supervisor.get_by_role("link", name="Report (PDF)"))
    text = subprocess.run([program("pdftotext"), "-", "-"], input=report, capture_output=True, check=True).stdout
    assert b"Neither leg had a purpose." in text
    follow(supervisor, "Note that it was sent")
    fill(supervisor, {"The authority's reference": "EX-2026-1"})
    press(supervisor, "Note that it was sent")
    sees(supervisor, "EX-2026-1")


def test_finance_assigns_a_transfer_to_the_overdue_invoice(demo, visit):
    finance = visit(demo, "finance", "/admin/")
    staff_menu(finance, "Invoices")
    number = row(finance, "Overdue").get_by_role("link").first.inner_text()
    staff_menu(finance, "Payments", "Bank movements")
    row(finance, "Example Holdings").get_by_role("link").first.click()
    follow(finance, "Assign")
    choose(finance, "Invoice", number)
    press(finance, "Assign")

    sees(finance, "Assigned.")
    staff_menu(finance, "Invoices")
    total, paid, outstanding = re.findall(r"[\d,]+\.\d\d", row(finance, number).inner_text())
    assert paid == "250.00"
    assert int(re.sub(r"\D", "", total)) - int(re.sub(r"\D", "", outstanding)) == 250_00


def test_an_administrator_invites_a_trader_who_then_signs_in(demo, visit):
    administrator = visit(demo, "alder-admin", "/portal/")
    menu(administrator, "Company", "Users")
    administrator.get_by_text("Invite a user").click()
    fill(administrator, {"Username": "newcomer", "Email": "newcomer@alder.example"})
    field(administrator, "Trader").check()
    press(administrator, "Send the invitation")
    expect(row(administrator, "newcomer", "Trader")).to_contain_text("Invited")

    newcomer = visit(demo, None, link_mailed_to(demo, "newcomer@alder.example"))
    for box in newcomer.locator("[type=password]").all():
        box.fill("seven quiet pipelines")
    press(newcomer, "Set the password")
    fill(newcomer, {"Username": "newcomer", "Password": "seven quiet pipelines"})
    press(newcomer, "Sign in")
    sees(newcomer, ALDER)
    administrator.reload()
    expect(row(administrator, "newcomer")).to_contain_text("Active")


def test_a_representative_trades_for_each_of_two_agents(demo, visit):
    representative = visit(demo, "juniper", "/portal/")
    for agent, quantity in (DOGWOOD, "20"), (CEDAR, "30"):
        representative.get_by_text("Acting for").click()
        representative.get_by_role("banner").get_by_role("link", name=agent).click()
        sees(representative, f"Acting for {agent}")
        menu(representative, "Trading")
        representative.get_by_text(FEBRUARY, exact=True).first.click()
        fill(representative, {"Quantity": quantity, "Price": "30.00"})
        with representative.expect_response(lambda response: response.request.method == "POST") as answer:
            field(representative, "Price").press("Enter")
        assert answer.value.status == 201

    for username, quantity in ("dogwood", 20), ("cedar", 30):
        [order] = api(demo, username, "orders/?status=open")["results"]
        assert (order["product"], order["quantity"]) == (FEBRUARY, quantity)
        assert order["representative"].startswith("21XDEMOJUNIPER")


def test_a_broker_registers_a_trade_that_both_parties_confirm(demo, visit):
    broker = visit(demo, "hazel", "/portal/")
    menu(broker, "OTC")
    follow(broker, "Register a trade")
    choose(broker, "Contract", "GQES 27Q2")
    choose(broker, "Buyer", ALDER)
    choose(broker, "Seller", BIRCH)
    fill(broker, {"Quantity": "150", "Price": "31.125"})
    press(broker, "Register")
    sees(broker, "Awaits")

    [pending] = api(demo, "birch", "otc/?status=pending")["results"]
    assert demo.request("POST", f"/api/v1/otc/{pending['id']}/confirm/", {}, demo.user("birch")["token"])[0] == 200
    buyer = visit(demo, "alder", "/portal/")
    menu(buyer, "OTC")
    follow(buyer, "Confirm or reject")
    press(buyer, "Confirm")

    menu(buyer, "Trades")
    expect(row(buyer, "GQES 27Q2", "31.125")).to_contain_text("150")
    menu(broker, "OTC")
    expect(row(broker, "GQES 27Q2", "31.125")).to_contain_text("Confirmed")


def test_a_visitor_finds_a_price_and_applies_to_be_an_agent(demo, visit):
    visitor = visit(demo)
    visitor.get_by_role("link", name="21 Dec").click()
    sees(visitor, "Monday 21 December 2026")
    price = re.search(r"\d\d\.\d\d", row(visitor, FEBRUARY).inner_text())[0]
    report = downloaded(visitor, visitor.get_by_role("link", name="CSV").first).decode()
    assert any(FEBRUARY in line and price in line for line in report.splitlines())
    follow(row(visitor, FEBRUARY), FEBRUARY)
    expect(row(visitor, "21 Dec").first).to_contain_text(price)

    menu(visitor, "The market", "Become an agent")
    company = {"Legal name": "Example Larch Gas, S.L.", "EIC": "21XSAMPLE-ALDERH", "VAT number": "ESB00000992"}
    address = {"Address": "Calle del Ejemplo, 99", "Postcode": "28001", "Town": "Madrid", "Province": "Madrid"}
    fill(visitor, company | address | {"Contact’s name": "Example Contact", "Contact’s email": "ana@larch.example"})
    fill(visitor, {"Company’s email": "office@larch.example"})
    choose(visitor, "Country", "Spain")
    field(visitor, "MIBGAS Derivatives Futures").check()
    press(visitor, "Apply")
    sees(visitor, "We have sent a link")

    visitor.goto(link_mailed_to(demo, "ana@larch.example"))
    press(visitor, "Confirm")
    sees(visitor, "Example Larch Gas, S.L.")
    expect(row(visitor, "Powers of attorney").first).to_be_visible()
