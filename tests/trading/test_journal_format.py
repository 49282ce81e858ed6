import json

import pytest

from common.errors import Refused
from trading import journal


def test_each_entry_states_its_format(ana, continuous):
    entries = list(journal.read(ana.place("S 10@30").contract_id))
    assert {json.loads(entry.payload)["format"] for entry in entries} == {1}


@pytest.mark.parametrize("payload", ['{"format":2,"anything":"else"}', '{"format":12,"at":0}'])
def test_another_format_is_refused_by_name(payload):
    with pytest.raises(Refused, match=r"entry 7 has format 1?2, and this release reads format 1\."):
        journal.StoredEntry(7, payload, "").decoded()
