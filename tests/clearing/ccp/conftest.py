import json
from datetime import date

import pytest

from clearing.ccp import links, tasks
from tests.trading.conftest import ana, ben, continuous  # noqa: F401

DAY = date(2026, 11, 3)


@pytest.fixture(autouse=True)
def folders(settings, tmp_path):
    settings.OUTBOX_DIR, settings.INBOX_DIR = tmp_path / "outbox", tmp_path / "inbox"


@pytest.fixture
def trade(ana, ben, continuous):  # noqa: F811
    """Ben buys from Ana."""

    def make(terms="10@30", **order):
        ana.place(f"S {terms}", **order)
        ben.place(f"B {terms}", **order)

    return make


@pytest.fixture
def link(trade):
    return links.start(None, "futures", "Example Clearing", "folder", DAY)


@pytest.fixture
def sent(settings):
    """Runs the job, and returns what lies in the folder."""

    def read(kind=None):
        tasks.tell_the_ccp()
        messages = [json.loads(file.read_text()) for file in sorted(settings.OUTBOX_DIR.glob("ccp/futures/*.json"))]
        return [item for each in messages if each["type"] == kind for item in each["items"]] if kind else messages

    return read


def document(kind, items, **more):
    return json.dumps({"format": "ccp-link/1", "type": kind, "segment": "futures", "items": items, **more}).encode()


def answers(*numbers, status="accepted", **more):
    return document("acknowledgements", [{"number": number, "status": status, **more} for number in numbers])
