"""An operator adds a venue by its file alone, and runs the commands as from a shell."""

import json
import os
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
HUB = (ROOT / "examples/venues/hub.toml").read_text()
ORDERS = """time,agent,action,ref,product,side,quantity,price
2026-12-29T10:00:00,B,new,b1,HUB Q1 2027,sell,10,30.00
2026-12-29T10:01:00,A,new,a1,HUB Q1 2027,buy,7,30.00
2026-12-29T10:02:00,A,new,a2,HUB Q1 2027,buy,10,30.00
"""
PRICES = """date,product,price
2026-12-29,HUB Q1 2027,30.50
2026-12-30,HUB Q1 2027,31.00
2026-12-31,HUB Jan 2027,32.00
2026-12-31,HUB Feb 2027,31.00
2026-12-31,HUB Mar 2027,29.00
"""


@pytest.fixture
def run(tmp_path):
    def run(venue_file, *arguments):
        (tmp_path / "data/venues").mkdir(parents=True, exist_ok=True)
        (tmp_path / "data/venues/hub.toml").write_text(venue_file)
        kept = {name: value for name, value in os.environ.items() if not name.endswith(("_URL", "SETTINGS_MODULE"))}
        environment = kept | {"MIBGAS_DATA_DIR": str(tmp_path / "data"), "MIBGAS_MODE": "live"}
        command = [sys.executable, ROOT / "manage.py", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return run


def test_a_venue_added_by_its_file_lists_trades_and_clears(run, tmp_path):
    listed = run(HUB, "contracts", "--venue", "hub", "--date", "2026-12-29")
    assert listed.stdout.splitlines()[1:] == [
        "HUB Jan 2027,HUB,month,2027-01-01,2027-01-31,2026-10-01,2026-12-31,31,0.05,yes",
        "HUB Feb 2027,HUB,month,2027-02-01,2027-02-28,2026-11-02,2027-01-29,28,0.05,yes",
        "HUB Mar 2027,HUB,month,2027-03-01,2027-03-31,2026-12-01,2027-02-26,31,0.05,yes",
        "HUB Q1 2027,HUB,quarter,2027-01-01,2027-03-31,2026-10-01,2026-12-30,90,0.05,yes",
    ], listed.stderr

    (tmp_path / "orders.csv").write_text(ORDERS)
    (tmp_path / "prices.csv").write_text(PRICES)
    replayed = run(HUB, "replay", "orders.csv", "--venue", "hub", "--prices", "prices.csv", "--until", "2027-01-01")
    assert replayed.returncode == 0, replayed.stderr
    result = json.loads(replayed.stdout)

    def of_a(part, name, figure):
        return [(row[name], Decimal(row[figure])) for row in result[part] if row["agent"] == "A"]

    assert result["reasons"]["3"]["code"] == "quantity_off_step"
    assert of_a("cascades", "product", "quantity") == [
        ("HUB Q1 2027", -10),
        ("HUB Jan 2027", 10),
        ("HUB Feb 2027", 10),
        ("HUB Mar 2027", 10),
    ]
    # 10 x 90 x 0.50 twice; then January gains 1 and March loses 2, on 310 MWh each.
    assert of_a("margin", "date", "amount") == [("2026-12-29", 450), ("2026-12-30", 450), ("2026-12-31", -310)]
    assert of_a("deliveries", "gas_day", "value") == [("2027-01-01", -320)]


def test_a_wrong_added_file_stops_the_start_naming_the_key(run):
    refused = run(HUB.replace("ends_early", "ends_erly"), "contracts")
    assert refused.returncode == 2
    assert "hub.toml is wrong" in refused.stderr
    assert "`ends_erly`" in refused.stderr
    assert "Traceback" not in refused.stderr
