"""Each limit of docs/size-limits.md refuses within 256 MB of memory and 5 seconds of processor time."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from common.api import BoundedJSONParser
from common.errors import BadInput
from common.files import sheets
from tests.size_limits.cases import CASES, far_cells, table


@pytest.fixture(scope="module")
def answers():
    done = subprocess.run(
        [sys.executable, "-m", "tests.size_limits.capped"],
        cwd=Path(__file__).resolve().parents[2],
        env={**os.environ, "DJANGO_SETTINGS_MODULE": "tests.settings", "REDIS_URL": ""},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-500:] + done.stderr
    return dict(map(json.loads, done.stdout.splitlines()))


@pytest.mark.parametrize("name", CASES)
def test_what_is_beyond_a_limit_is_refused_cheaply(answers, name):
    assert CASES[name][1] in answers[name]


def test_what_is_just_within_a_limit_is_read():
    assert BoundedJSONParser().parse(io.BytesIO(b'{"a":' * 20 + b"1" + b"}" * 20))
    assert len(table(b"name" + b"," * 16_383 + b"\n" + (b"x" * 131_072 + b"\n") * 10)) == 10


def test_a_sheets_empty_cells_count_too(monkeypatch):
    monkeypatch.setattr(sheets, "MAX_CELLS", 99)
    with pytest.raises(BadInput, match="million cells"):
        table(far_cells("J10"))


def test_the_site_refuses_a_huge_request_before_it_reads_the_form(client, db):
    assert client.post("/portal/login/", CONTENT_LENGTH=str(2**40)).status_code == 413
