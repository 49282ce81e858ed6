import doctest

import pytest

from examples import trading_client
from tests.system.harness import ROOT
from tests.system.market import PRODUCT, Market

pytestmark = pytest.mark.system


def test_every_example_of_the_guide_gives_what_it_shows(instance, monkeypatch, capsys):
    market = Market(instance)
    market.begin_a_day("10:00")
    market.wait_for_phase("CON")
    seller, buyer, *_others = (client.token for client in market.clients)

    names = {"URL": instance.url, "SELLER_TOKEN": seller, "BUYER_TOKEN": buyer}
    outcome = doctest.testfile(str(ROOT / "docs/api-guide.md"), module_relative=False, globs=names, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 0) == (0, True)

    monkeypatch.setenv("MIBGAS_TOKEN", buyer)
    trading_client.main([instance.url, PRODUCT, "buy", "10", "30.10"])
    assert capsys.readouterr().out.endswith("is open.\n")
    with pytest.raises(SystemExit, match="unknown_product"):
        trading_client.main([instance.url, "GMES 99", "buy", "10", "30.10"])
    assert len(list(trading_client.Client(instance.url, buyer).each("orders/", limit=1))) == 2
