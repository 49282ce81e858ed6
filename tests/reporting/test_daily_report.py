import io
import subprocess
from datetime import datetime

import openpyxl


def test_csv(client, closed_day):
    assert client.get("/prices/2026-11-02.csv").content.decode("utf-8-sig").splitlines() == [
        "day,venue,product,family,tenor,place,first_delivery,last_delivery,"
        "reference,auction,last,maximum,minimum,spread_percent,volume_mwh,status,source,version",
        "2026-11-02,mibgas,GMES 2702,PVB,month,PVB,2027-02-01,2027-02-28,"
        "30.15,30.00,30.20,30.40,29.90,1.25,2800,closed,,1",
        "2026-11-02,mibgas,GYES 28,PVB,year,PVB,2028-01-01,2028-12-31,,,,,,,0,closed,,1",
    ]


def test_a_workbook_holds_numbers_and_dates(client, closed_day):
    workbook = openpyxl.load_workbook(io.BytesIO(client.get("/prices/2026-11-02.xlsx").content))
    _header, month, _year = workbook.active.values
    assert month[0] == datetime.fromisoformat("2026-11-02")
    assert month[8:15] == (30.15, 30, 30.2, 30.4, 29.9, 1.25, 2800)


def test_the_pdf_has_the_figures_and_the_test_mark(client, closed_day, program):
    pdf = client.get("/prices/2026-11-02.pdf").content
    text = subprocess.run([program("pdftotext"), "-layout", "-", "-"], input=pdf, capture_output=True, check=True)
    words = " ".join(text.stdout.decode().split())
    assert "30.15 30.00 30.20 30.40 29.90 1.25 2,800" in words
    assert "Test instance" in words


def test_a_correction_reaches_a_report_that_was_downloaded_before(client, closed_day, publish):
    client.get("/prices/2026-11-02.csv")
    publish("GMES 2702", "2026-11-02", version=2, reference="31.11")
    assert "31.11" in client.get("/prices/2026-11-02.csv").text
