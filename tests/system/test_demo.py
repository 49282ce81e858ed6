import csv
import io
from decimal import Decimal
from urllib.parse import quote

import pytest
from lxml import etree

from tests.invoicing.conftest import schema, xmlsec_accepts  # noqa: F401
from tests.system.servers import wait_for

pytestmark = pytest.mark.system

JANUARY = "GMES 2601"
# Its reference price on 30 October 2025, where the workbook calls it GMES_M+3.
REAL_PRICE = Decimal("31.15")
PRINT_DEALT_PRICES = """
from trading.models import Trade
trades = Trade.objects.filter(contract__code="GMES 2601", day__range=("2025-10-27", "2025-10-31"))
print(*trades.values_list("price", flat=True))
"""


def test_the_demo_on_real_results(instance, shared, schema, xmlsec_accepts):  # noqa: F811
    # As a newcomer runs it: with no variable set.
    del instance.environment["MIBGAS_DATA_DIR"], instance.environment["MIBGAS_MODE"]
    instance.data_dir = instance.folder / "home/mibgas/demo"
    arguments = ["--results", shared / "data/mibgas/MIBGAS_Data_2025.xlsx", "--at", "2025-11-03 10:00"]
    instance.start("demo", *arguments)

    access = instance.access
    assert (instance.data_dir / "demo-access.json").stat().st_mode & 0o777 == 0o600
    assert access["url"] == instance.url
    assert all(user["password"] in instance.output for user in access["users"])
    assert len({user["agent"] for user in instance.users("trader")}) == 4

    def get(path):
        status, body = instance.request("GET", path, token=instance.users("trader")[0]["token"])
        assert status == 200, body
        return body

    history = get(f"/contracts/mibgas/{quote(JANUARY)}/").decode()
    assert str(REAL_PRICE) in history
    assert "Source: MIBGAS" in history
    instance.environment["MIBGAS_DATA_DIR"] = str(instance.data_dir)
    dealt = instance.evaluate(PRINT_DEALT_PRICES).split()
    assert dealt
    assert all(abs(Decimal(price) - REAL_PRICE) < 1 for price in dealt)

    def volume():
        return sum(book["volume_mwh"] for book in get("/api/v1/books/")["results"])

    before = volume()
    wait_for(lambda: volume() > before, "a simulated trade")
    [book] = [book for book in get("/api/v1/books/")["results"] if book["product"] == JANUARY]
    assert book["phase"] == "CON"
    assert abs(Decimal(book["bid"]) - REAL_PRICE) < 1

    assert len(get("/api/v1/invoices/")["results"]) == 3
    instance.run("issue_invoices", "--month", "2025-10", "--out", "october")
    listed = list(csv.DictReader(io.StringIO((instance.folder / "october/invoices.csv").read_text())))
    assert len(listed) == 6
    for row in listed:
        signed = (instance.folder / "october" / f"{row['number']}.xsig").read_bytes()
        schema().assertValid(etree.fromstring(signed))
        assert xmlsec_accepts(signed, instance.data_dir / "test-ca.pem")
    assert "Traceback" not in instance.log

    instance.stop()
    instance.start("demo", *arguments)
    assert instance.access == access
    assert len(get("/api/v1/invoices/")["results"]) == 3


def test_bad_results_leave_no_demo_behind(instance):
    (instance.folder / "results.csv").write_text("not,results\n1,2\n")
    instance.run("demo", "--port", instance.port, "--results", "results.csv", status=2)
    assert "missing.xlsx" in instance.run("demo", "--port", instance.port, "--results", "missing.xlsx", status=2).stderr
    assert instance.evaluate("from agents.models import Agent; print(Agent.objects.count())") == "0"
