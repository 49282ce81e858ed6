import pytest
from django.urls import reverse

from common.errors import Refused
from common.models import AuditEntry
from tests.factories import make_staff
from tests.trading import bilateral
from trading.algorithms.models import Algorithm
from trading.algorithms.register import register, revoke
from trading.proofs import tables

participants = bilateral.participants


def slicer(agent=None):
    return register(None, "SLICE-1", "Slicer", "Splits an order over the day.", agent)


def listed(participant):
    return [each["code"] for each in participant.api.get("/api/v1/algorithms/").json()["results"]]


def test_staff_register_an_algorithm_and_its_orders_bear_its_mark(participants, client):
    ana, _ben = participants
    client.force_login(make_staff("operations"))
    client.post(reverse("admin:trading_algorithm_register"), {"code": "A.1", "name": "One", "description": "Quotes."})
    assert listed(ana) == ["A.1"]
    assert ana.order(ana.send(ref="x", algorithm="A.1"))["algorithm"] == "A.1"
    assert ana.send(ref="x")["code"] == "ref_in_use"
    assert list(tables.find_faults()) == []
    client.post(reverse("admin:trading_algorithm_revoke", args=[Algorithm.objects.get().pk]), {"reason": "Faulty"})
    assert listed(ana) == []
    assert AuditEntry.objects.filter(action__startswith="algorithm.").count() == 2


def test_an_agents_own_algorithm_is_unknown_to_others(participants):
    ana, ben = participants
    slicer(ana.agent)
    assert (listed(ana), listed(ben)) == (["SLICE-1"], [])
    assert ben.send(algorithm="SLICE-1")["code"] == "unknown_algorithm"


def test_revoking_stops_new_orders_and_leaves_open_ones(participants):
    ana, _ben = participants
    algorithm = slicer()
    receipt = ana.send(algorithm="SLICE-1")
    revoke(None, algorithm, "Faulty")
    assert ana.send(algorithm="SLICE-1")["code"] == "unknown_algorithm"
    modified = ana.modify(receipt, price="56.00")
    assert (modified["status"], modified["algorithm"]) == ("open", "SLICE-1")
    with pytest.raises(Refused, match="revoked already"):
        revoke(None, algorithm, "Again")


def test_a_code_is_never_given_again(db):
    revoke(None, slicer(), "Faulty")
    with pytest.raises(Refused, match="is taken"):
        register(None, "slice-1", "Another", "Something else.")


def test_a_venue_without_algorithms_takes_no_mark(participants):
    ana, _ben = participants
    slicer()
    assert ana.send(product="GMES 2702", algorithm="SLICE-1")["code"] == "algorithms_not_offered"
