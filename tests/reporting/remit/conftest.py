import io
from contextlib import nullcontext
from datetime import date

import pytest
from lxml import etree

from reporting.remit.day_report import write_day
from tests.trading.conftest import Trader


def values(node, path):
    return [each.text for each in node.findall("/".join(f"{{*}}{name}" for name in path.split("/")))]


def table(nodes, *paths):
    """One line for each node, with a dash for what it lacks."""
    return [" ".join(",".join(values(node, path)) or "-" for path in paths) for node in nodes]


class Written:
    """A day's files, each checked against ACER's schema."""

    def __init__(self, schema, day, **options):
        buffers = {}
        self.report = write_day(day, lambda name: nullcontext(buffers.setdefault(name, io.BytesIO())), **options)
        self.contents = [buffer.getvalue() for buffer in buffers.values()]
        self.roots = [etree.fromstring(content) for content in self.contents]
        for root in self.roots:
            schema.assertValid(root)
            used = {each.text for each in root.iterfind(".//{*}contractInfo/{*}contractId")}
            assert used == set(values(root, "contractList/contract/contractId"))
        self.contracts, self.orders, self.trades = (
            [node for root in self.roots for node in root.iter(f"{{*}}{name}")]
            for name in ("contract", "OrderReport", "TradeReport")
        )

    def life_of(self, order, *more):
        own = [each for each in self.orders if values(each, "orderId/uniqueOrderIdentifier") == [str(order.pk)]]
        return table(own, "actionType", "orderStatus", "quantity/value", *more)


@pytest.fixture(scope="session")
def schema(shared):
    return etree.XMLSchema(file=str(shared / "data/remit/REMITTable1_V3.xsd"))


@pytest.fixture
def written(db, schema, set_clock):
    set_clock("2026-11-03 10:00")
    return lambda day="2026-11-03", **options: Written(schema, date.fromisoformat(day), **options)


@pytest.fixture
def ana(written):
    return Trader("Ana")


@pytest.fixture
def ben(written):
    return Trader("Ben")
