"""This release opens the stored instance of each release. scripts/store_release.py says what happened in it."""

import json
from pathlib import Path

import pytest

pytestmark = pytest.mark.system

STORED = sorted(Path(__file__).parent.glob("*/instance.zip"))
READ_AND_TRADE = """
import io, json, tempfile
from django.conf import settings
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db.models import Sum
from agents.models import Agent
from clearing.end_of_day.models import Margin, Position
from common import clock, documents
from common.models import Document, User
from invoicing.models import Invoice, InvoiceFiles
from tests.factories import api_client_for, market_time
from trading.models import Order, Trade

birch, signature = Agent.objects.get(name__contains="Birch"), io.StringIO()
invoice = Invoice.objects.get(agent=birch)
with clock.held_at(market_time("2026-12-02 10:05")), tempfile.NamedTemporaryFile() as file:
    file.write(InvoiceFiles.objects.get(invoice=invoice).xsig)
    file.flush()
    call_command("verify_invoice", file.name, "--trust", settings.SHARED_DIR / "test-ca.pem", stdout=signature)
    order = {"ref": "new", "product": "GMES 2702", "side": "buy", "quantity": 30, "price": "33.00", "confirm": True}
    api = api_client_for(User.objects.get(username="birch"), birch)
    answer = api.post("/api/v1/orders/", order, format="json", HTTP_HOST="localhost")
    assert answer.status_code == 201, answer.content
    call_command("audit", stdout=io.StringIO())
print(json.dumps({
    "trades": [f"{each.quantity} at {each.price:.2f}" for each in Trade.objects.order_by("time")],
    "open": dict(Order.objects.filter(ref__startswith="resting").values_list("ref", "quantity")),
    "position": Position.objects.get(agent=birch).quantity,
    "margin": f"{Margin.objects.filter(agent=birch).aggregate(all=Sum('amount'))['all']:.2f}",
    "invoice": [str(invoice.net), str(invoice.vat), str(invoice.total)],
    "signature": [json.loads(signature.getvalue())[key] for key in ("intact", "trusted")],
    "document": documents.download(Document.objects.get()).content.decode(),
    "file": default_storage.open("examples/note.txt").read().decode(),
}))
"""


def test_there_is_one_and_each_is_small():
    assert STORED
    assert all(path.stat().st_size < 500_000 for path in STORED)


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.parent.name)
def test_it_opens_whole_and_its_open_order_trades(instance, path):
    assert instance.run("restore", path).stdout.endswith("checks hold.\n")
    assert json.loads(instance.evaluate(READ_AND_TRADE)) == {
        "trades": ["100 at 30.00", "50 at 31.25", "30 at 32.50"],
        "open": {"resting-sale": 40, "resting-purchase": 20},
        "position": 150,
        # 100 a day for the 28 days of February, marked up by 1.25.
        "margin": "3500.00",
        # 500 for the month and 0.01 on each of 150 * 28 MWh, with 21% of VAT.
        "invoice": ["542.00", "113.82", "655.82"],
        "signature": [True, True],
        "document": "%PDF-1.7 an example power",
        "file": "an example file",
    }
