import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from invoicing.models import Invoice
from invoicing.monthly_run import issue_month
from tests.factories import api_client_for, make_agent, make_agent_user, make_staff
from tests.invoicing.builders import OCTOBER, fee

pytestmark = pytest.mark.usefixtures("november", "no_pdf")

MONTH_PAGE = "/admin/invoicing/invoicerun/month/?month=2026-10"


@pytest.fixture
def agents():
    fee("participation", "1000")
    return make_agent("Alfa Example"), make_agent("Beta Example")


@pytest.fixture
def invoices(agents):
    return issue_month(OCTOBER).issued


def test_the_command_writes_the_whole_month_each_time(agents, tmp_path):
    for folder in ("first", "again"):
        call_command("issue_invoices", "--month", "2026-10", "--out", tmp_path / folder)
    first, again = ({f.name: f.read_bytes() for f in (tmp_path / name).iterdir()} for name in ("first", "again"))
    assert first == again
    assert set(first) == {"invoices.csv", *(f"F2026-00000{n}.{end}" for n in (1, 2) for end in ("xsig", "pdf"))}
    assert first["invoices.csv"].decode().splitlines()[:2] == [
        "number,issue_date,due_date,agent_eic,net,vat,total",
        f"F2026-000001,2026-11-03,2026-11-18,{agents[0].eic},1000.00,210.00,1210.00",
    ]


def test_the_command_exits_2_and_issues_nothing_on_bad_input(agents, tmp_path):
    (tmp_path / "file").touch()
    for arguments in (["2026-11"], ["2026-10", "--out", tmp_path / "file"]):
        with pytest.raises(CommandError) as caught:
            call_command("issue_invoices", "--month", *arguments)
        assert caught.value.returncode == 2
    assert not Invoice.objects.exists()


def test_the_command_fails_after_issuing_the_rest_if_an_invoice_is_held_back(agents):
    make_agent("Gamma Example", vat_id="")
    with pytest.raises(CommandError, match=r"Gamma Example .* Missing: VAT number") as caught:
        call_command("issue_invoices", "--month", "2026-10")
    assert (caught.value.returncode, Invoice.objects.count()) == (1, 2)


@pytest.mark.parametrize(
    ("role", "reading", "issuing"), [("finance", 200, 302), ("auditor", 200, 403), ("operations", 403, 403)]
)
def test_staff_need_the_role(client, invoices, role, reading, issuing):
    client.force_login(make_staff(role))
    for url in (
        reverse("admin:invoicing_invoice_changelist") + "?q=alfa",
        reverse("admin:invoicing_invoice_change", args=[invoices[0].pk]),
        reverse("admin:invoicing_download", args=[invoices[0].pk, "xsig"]),
        reverse("admin:invoicing_fee_change", args=[invoices[0].lines.get().fee_id]),
    ):
        assert client.get(url).status_code == reading
    assert client.post(MONTH_PAGE).status_code == issuing


def test_the_portal_gives_an_agent_its_own_invoices(client, invoices):
    own, other = invoices
    client.force_login(make_agent_user(own.agent, "invoices"))
    page = client.get("/portal/invoices/").text
    assert own.number in page and other.number not in page
    assert client.get(f"/portal/invoices/{own.pk}/xsig/").content == bytes(own.files.xsig)
    assert client.get(f"/portal/invoices/{other.pk}/pdf/").status_code == 404
    assert client.get(f"/portal/invoices/{own.pk}/doc/").status_code == 404
    client.force_login(make_agent_user(own.agent, "trader"))
    assert client.get(f"/portal/invoices/{own.pk}/pdf/").status_code == 403


def test_the_api_gives_an_agent_its_own_invoices(invoices):
    own, other = invoices
    api = api_client_for(make_agent_user(own.agent, "invoices"), own.agent)
    (listed,) = api.get("/api/v1/invoices/").json()["results"]
    assert listed == api.get(f"/api/v1/invoices/{own.pk}/").json()
    assert (listed["number"], listed["total"], listed["lines"][0]["amount"]) == (own.number, "1210.00", "1000.00")
    assert api.get(listed["xsig"]).content == bytes(own.files.xsig)
    assert api.get(listed["pdf"])["Content-Type"] == "application/pdf"
    for end in ("", "xsig/", "pdf/"):
        assert api.get(f"/api/v1/invoices/{other.pk}/{end}").status_code == 404
    trader = api_client_for(make_agent_user(own.agent, "trader"), own.agent)
    assert trader.get("/api/v1/invoices/").status_code == 403
