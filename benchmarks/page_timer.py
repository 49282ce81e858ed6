"""A process with an instance of a given size, which times whichever pages it is asked for."""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from benchmarks.runner import ROOT, new_instance
from mibgas_site.start import load_django

Timer = Callable[[list[str]], float]


@contextmanager
def page_timer(agents: int, trades: int) -> Iterator[Timer]:
    """The timer gives the seconds that some pages took, one after another."""
    command = [sys.executable, "-m", "benchmarks.page_timer", str(agents), str(trades)]
    with (
        new_instance() as environment,
        subprocess.Popen(command, env=environment, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child,
    ):

        def seconds(paths: list[str]) -> float:
            assert child.stdin and child.stdout
            child.stdin.write(f"{json.dumps(paths)}\n".encode())
            child.stdin.flush()
            if not (answer := child.stdout.readline()):
                sys.exit("The process that serves the pages has stopped.")
            return float(answer)

        yield seconds


def _serve(agents: int, trades: int) -> None:
    load_django()
    from django.test import Client

    from benchmarks import history, market
    from common.models import User
    from common.roles import StaffRole
    from mibgas_site import database

    database.prepare(upgrade=True)
    traders = market.open_market(2)
    history.fill(agents, trades)
    market.order_rate(traders, orders=100, batch=50)
    staff, trader = Client(SERVER_NAME="localhost"), Client(SERVER_NAME="localhost")
    clerk = User.objects.create_superuser("bench")
    clerk.groups.set(clerk.groups.model.objects.filter(name__in=StaffRole.values))
    staff.force_login(clerk)
    trader.force_login(traders[0].user)
    for line in sys.stdin:
        start = time.perf_counter()
        for path in json.loads(line):
            if (status := (staff if path.startswith("/admin/") else trader).get(path).status_code) != 200:
                sys.exit(f"{path} answered {status}.")
        sys.stdout.write(f"{time.perf_counter() - start}\n")
        sys.stdout.flush()


if __name__ == "__main__":
    _serve(int(sys.argv[1]), int(sys.argv[2]))
