from argparse import ArgumentParser
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from django.conf import settings

from common import clock, commands
from common.errors import Refused
from common.models import Instance
from mibgas_site import database
from mibgas_site.demo import setup, sign_ins
from mibgas_site.management.commands import serve
from mibgas_site.processes import preflight
from mibgas_site.processes.supervisor import supervise


class Command(serve.Command):
    help = "Runs a test instance with fictitious agents, three months of history, and simulated traders."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--at", type=commands.market_time_argument, help="market time, as '2026-11-03 10:00'")
        parser.add_argument("--quiet", action="store_true", help="no simulated traders: the day starts with no order")
        parser.add_argument("--results", type=Path, metavar="FILE", help="MIBGAS's published results, XLSX or CSV")

    def handle(self, *args: Any, host: str, port: int, only: tuple[str, ...], **options: Any) -> None:
        preflight.require_ready(only, host, port)
        self._set_up(options["at"], options["results"], options["quiet"])
        announce = partial(self._announce_demo, sign_ins.current_sign_ins())
        supervise(port, announce, host, only, MIBGAS_DEMO="quiet" if options["quiet"] else "trading")

    def _set_up(self, at: datetime | None, results: Path | None, quiet: bool) -> None:
        if database.stored_mode() == Instance.Mode.LIVE:
            detail = f"The database {database.describe()} is live. The demo needs a test instance or an empty folder."
            raise Refused("live_database", detail)
        database.prepare(upgrade=True)
        setup.set_up(at, results, quiet=quiet, report=partial(self.stderr.write, style_func=str))

    def _announce_demo(self, users: list[sign_ins.SignIn], url: str) -> None:
        sign_ins.keep(url, users)
        lines = [
            f"The demo market is at {url}/ and its time is {clock.now():%a %d %b %Y, %H:%M}. Ctrl-C stops it.",
            "",
            *(
                f"  {user['role']:<14} {url}/{'admin/ ' if user['role'] in sign_ins.STAFF else 'portal/'}  "
                f"{user['username']:<11} {user['password']}"
                for user in users
            ),
            "",
            f"These sign-ins and the traders' API tokens are kept in {settings.DEMO_ACCESS_FILE}.",
        ]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
