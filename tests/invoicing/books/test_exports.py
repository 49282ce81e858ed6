import csv
import io
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
from django.urls import reverse

from common.errors import BadInput
from common.files.archives import zip_chunks
from common.models import AuditEntry
from invoicing.books import chart, journal, vat_book
from tests.factories import make_agent_user
from tests.invoicing.books.ledger import pay, write_invoice

YEAR = {"since": "2026-01-01", "until": "2026-12-31"}


def export(client, file, **period):
    return client.get(reverse("admin:invoicing_books"), {"file": file, **(period or YEAR)})


def columns(response, *names):
    rows = csv.DictReader(io.StringIO(response.getvalue().decode()))
    return [" ".join(row[name] for name in names) for row in rows]


def names_in(response):
    return zipfile.ZipFile(io.BytesIO(response.getvalue())).namelist()


def test_the_book_has_a_row_for_each_rate_and_regime_and_marks_rectifications(finance):
    names = ("number", "operation_date", "rectification", "corrects", "regime", "base", "vat_rate", "vat", "total")
    assert columns(export(finance, "invoice_book.csv"), *names) == [
        "F-1 2026-07-31 no  mainland 1200.00 21.00 252.00 1452.00",
        "F-2 2026-09-30 no  eu 500.00 0.00 0.00 500.00",
        "F-3 2026-10-31 no  mainland 250.00 21.00 52.50 302.50",
        "F-3 2026-10-31 no  elsewhere 50.00 0.00 0.00 50.00",
        "R-1 2026-07-31 yes F-1 mainland -100.00 21.00 -21.00 -121.00",
    ]
    assert AuditEntry.objects.get(action="invoice_book.exported").user


def test_regimes_that_share_a_rate_add_up_to_the_invoices_vat(ledger):
    # 0.50 at 21 % is 0.11 twice over, but the invoice charges 0.21 on 1.00.
    lines = [("agreed", "0.50", regime, 21, None) for regime in ("mainland", "eu")]
    invoice = write_invoice(ledger.beta, "F-4", "2026-11-03", "2026-11-18", "0.21", lines)
    assert [str(share.vat) for share in vat_book.tax_shares(invoice)] == ["0.10", "0.11"]


def test_the_journal(finance, ledger):
    pay(ledger.first, "2026-11-03", "-2")
    assert columns(
        export(finance, "journal.csv"), "entry", "date", "kind", "document", "account", "debit", "credit"
    ) == [
        "1 2026-08-03 invoice F-1 430 1452.00 0.00",
        "1 2026-08-03 invoice F-1 705 0.00 1000.00",
        "1 2026-08-03 invoice F-1 705 0.00 200.00",
        "1 2026-08-03 invoice F-1 477 0.00 252.00",
        "2 2026-08-20 payment F-1 572 452.00 0.00",
        "2 2026-08-20 payment F-1 430 0.00 452.00",
        "3 2026-09-10 rectification R-1 430 0.00 121.00",
        "3 2026-09-10 rectification R-1 705 100.00 0.00",
        "3 2026-09-10 rectification R-1 477 21.00 0.00",
        "4 2026-10-02 invoice F-2 430 500.00 0.00",
        "4 2026-10-02 invoice F-2 705 0.00 500.00",
        "5 2026-10-30 payment B-77 572 75.00 0.00",
        "5 2026-10-30 payment B-77 555 0.00 75.00",
        "6 2026-11-02 invoice F-3 430 352.50 0.00",
        "6 2026-11-02 invoice F-3 705 0.00 300.00",
        "6 2026-11-02 invoice F-3 709 50.00 0.00",
        "6 2026-11-02 invoice F-3 769 0.00 50.00",
        "6 2026-11-02 invoice F-3 477 0.00 52.50",
        "7 2026-11-03 refund F-1 572 0.00 2.00",
        "7 2026-11-03 refund F-1 430 2.00 0.00",
    ]


def test_an_entry_out_of_balance_is_never_written():
    with pytest.raises(ArithmeticError, match="F-9"):
        journal.Entry(date(2026, 1, 1), "invoice", "F-9", "", "", {"customers": 2, "vat": -1})


def test_every_kind_of_line_has_an_account(ledger):
    assert set(ledger.first.lines.model.Kind.values) <= set(chart.DEFAULTS)


def test_xlsx_keeps_numbers_dates_and_text_and_csv_disarms_a_formula(finance):
    day = {"since": "2026-10-02", "until": "2026-10-02"}
    header, row = openpyxl.load_workbook(io.BytesIO(export(finance, "invoice_book.xlsx", **day).content)).active.rows
    cells = {name.value: (cell.data_type, cell.value) for name, cell in zip(header, row, strict=True)}
    assert cells["customer"] == ("s", "=Beta Example")
    assert (cells["base"], cells["issue_date"]) == (("n", 500), ("d", datetime.fromisoformat("2026-10-02")))
    assert columns(export(finance, "invoice_book.csv", **day), "customer") == ["'=Beta Example"]


def test_finance_sets_the_account_numbers(finance):
    url = reverse("admin:invoicing_account_numbers")
    assert "3 to 12 digits" in finance.post(url, chart.DEFAULTS | {"bank": "57x"}).text
    assert "57200001" in finance.post(url, chart.DEFAULTS | {"bank": "57200001"}, follow=True).text
    assert "bank 57200001" in columns(export(finance, "journal.csv"), "purpose", "account")
    assert AuditEntry.objects.filter(action="ledgeraccount.changed").count() == 1
    with pytest.raises(BadInput, match="Output VAT"):
        chart.set_account_numbers(None, {"customers": "4300", "vat": "4"})
    assert chart.account_numbers()["customers"] == "430"


def test_a_bad_request_exports_nothing(finance):
    assert "ends before it begins" in export(finance, "journal.csv", since="2026-02-01", until="2026-01-01").text
    assert "Enter a valid date" in export(finance, "journal.csv", since="soon").text
    assert [export(finance, name).status_code for name in ("journal.doc", "diary.csv")] == [404, 404]
    assert not AuditEntry.objects.filter(action__endswith=".exported").exists()


def test_the_zip_holds_the_filtered_selection(finance, ledger):
    everything = {"action": "download_zip", "select_across": 1, "_selected_action": ledger.first.pk, "index": 0}
    response = finance.post(reverse("admin:invoicing_invoice_changelist") + "?state=overdue", everything)
    assert names_in(response) == ["F-1.xsig", "F-1.pdf", "F-2.xsig", "F-2.pdf", "invoices.csv"]
    finance.force_login(make_agent_user(ledger.alfa, "invoices"))
    assert names_in(finance.get("/portal/invoices/zip/?state=overdue")) == ["F-1.xsig", "F-1.pdf", "invoices.csv"]
    assert "valid choice" in finance.get("/portal/invoices/zip/?state=late").text
    assert AuditEntry.objects.filter(action="invoices.exported", user__isnull=False).count() == 2


def test_a_zip_sends_each_file_before_it_reads_the_next(db):
    files = iter([("a", b"first"), ("b", b"second")])
    chunks = zip_chunks(files)
    sent = next(chunks)
    assert sent.startswith(b"PK") and next(files) == ("b", b"second")
    assert zipfile.ZipFile(io.BytesIO(sent + b"".join(chunks))).read("a") == b"first"
