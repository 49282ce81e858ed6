import json

import pytest

from tests.conftest import skip_outside_ci
from tests.system import servers
from tests.system.harness import ROOT, Instance

pytestmark = pytest.mark.system

RACE = f"""
import sys
sys.path.append({str(ROOT)!r})
from tests.system.credit_races import volumes_traded
print(volumes_traded())
"""
THE_LIMIT = [3 * 744] * 4


def test_racing_orders_use_a_credit_limit_exactly_once_on_sqlite(instance):
    assert json.loads(instance.evaluate(RACE)) == THE_LIMIT


def test_racing_orders_use_a_credit_limit_exactly_once_on_postgresql(tmp_path):
    if not servers.find_initdb():
        skip_outside_ci("PostgreSQL is not installed")
    with servers.postgresql() as url, Instance(tmp_path, DATABASE_URL=url) as instance:
        assert json.loads(instance.evaluate(RACE)) == THE_LIMIT
