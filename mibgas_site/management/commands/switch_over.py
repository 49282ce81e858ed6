from argparse import ArgumentParser
from typing import Any

from common import commands
from mibgas_site.emergency.switch import SwitchOver


class Command(commands.Command):
    help = "Makes the PostgreSQL standby the primary, and interrupts the market for agents to review their orders."
    # There may be no database to prepare until this has run.
    prepares_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--to", required=True, metavar="HOST[:PORT]", help="the standby, as in DATABASE_URL")
        parser.add_argument("--reason", required=True, help="every agent reads it")
        parser.add_argument("--admin", metavar="ROLE", help="a PostgreSQL superuser, whose password is in ~/.pgpass")
        parser.add_argument("--primary-lost", action="store_true", help="go on if the primary cannot be fenced")
        parser.add_argument("--despite-faults", action="store_true", help="go on if the journal's check fails")
        parser.add_argument("--wait", type=int, default=300, metavar="SECONDS", help="for the replay (default: 300)")

    def handle(self, *args: Any, **options: Any) -> None:
        choices = {name: options[name] for name in ("to", "reason", "admin", "primary_lost", "despite_faults")}
        SwitchOver(**choices, wait_seconds=options["wait"], report=self._report).run()

    def _report(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()
