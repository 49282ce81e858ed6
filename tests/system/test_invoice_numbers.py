"""Real runs, with their PDF processes, race and are killed."""

import csv
import subprocess

import pytest

from tests.system.harness import is_running
from tests.system.servers import wait_for

pytestmark = pytest.mark.system

AGENTS, TRADES = 24, 500
FILL = f"""
from benchmarks import billing
billing.open_office()
billing.fill_month(billing.MONTHS[-1], {AGENTS}, {TRADES})
"""
COUNT_SIDES = "from invoicing.models import BilledSide; print(BilledSide.objects.count())"
# Stops with the third number taken and its invoice written, but not committed.
STALL_ON_THE_THIRD = """
import time
from datetime import date
from invoicing import monthly_run, signals

def stall(invoice, **kwargs):
    if invoice.sequence == 3:
        print("stalled", flush=True)
        time.sleep(300)

signals.invoice_issued.connect(stall)
monthly_run.issue_month(date(2026, 10, 1))
"""


@pytest.mark.parametrize("kind", ["instance", "instance_at_scale"])
def test_runs_that_race_or_are_killed_leave_no_gap_and_no_double(request, kind, program):
    instance = request.getfixturevalue(kind)
    instance.evaluate(FILL)

    with instance.spawn("shell", "--verbosity=0", "--command", STALL_ON_THE_THIRD) as victim:
        try:
            assert victim.stdout.readline() == "stalled\n", victim.stderr.read()
            children = subprocess.run([program("pgrep"), "-P", str(victim.pid)], capture_output=True).stdout.split()
        finally:
            victim.kill()
    assert children
    wait_for(lambda: not any(is_running(int(child)) for child in children), "the PDF processes to end")

    out = instance.folder / "out"
    command = ("issue_invoices", "--month", "2026-10", "--out")
    with instance.spawn(*command, instance.folder / "other") as rival:
        printed = instance.run(*command, out).stdout
        printed_by_rival, errors = rival.communicate(timeout=300)
    assert rival.returncode == 0, errors

    expected = [f"F2026-{number:06}" for number in range(1, AGENTS + 1)]
    assert sorted(line.split()[0] for line in (printed + printed_by_rival).splitlines()) == expected[2:]
    rows = list(csv.DictReader((out / "invoices.csv").read_text().splitlines()))
    assert [row["number"] for row in rows] == expected
    assert len({row["agent_eic"] for row in rows}) == AGENTS
    for row in rows:
        text = subprocess.check_output([program("pdftotext"), out / f"{row['number']}.pdf", "-"], text=True)
        assert row["number"] in text and row["agent_eic"] in text
    assert instance.evaluate(COUNT_SIDES) == str(2 * TRADES)
    instance.run("audit")
