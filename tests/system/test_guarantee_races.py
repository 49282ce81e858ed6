import json

import pytest

from tests.conftest import skip_outside_ci
from tests.system import servers
from tests.system.harness import ROOT, Instance

pytestmark = pytest.mark.system

RACE = f"""
import sys
sys.path.append({str(ROOT)!r})
from tests.system.guarantee_races import what_is_left_free
print(what_is_left_free())
"""
NEVER_OVERDRAWN = [[0, 0, 0]] * 3


def test_racing_orders_use_a_guarantee_exactly_once_on_sqlite(instance):
    assert json.loads(instance.evaluate(RACE)) == NEVER_OVERDRAWN


def test_racing_orders_use_a_guarantee_exactly_once_on_postgresql(tmp_path):
    if not servers.find_initdb():
        skip_outside_ci("PostgreSQL is not installed")
    with servers.postgresql() as url, Instance(tmp_path, DATABASE_URL=url) as instance:
        assert json.loads(instance.evaluate(RACE)) == NEVER_OVERDRAWN
