from argparse import ArgumentParser
from typing import Any

from common import commands
from mibgas_site import database
from mibgas_site.processes import preflight
from mibgas_site.processes.child import HOST, NAMES
from mibgas_site.processes.supervisor import supervise


class Command(commands.Command):
    help = "Runs the web server, the workers and beat, until Ctrl-C."
    prepares_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=preflight.port_argument, default=8000, help="default 8000")
        parser.add_argument(
            "--host",
            type=preflight.host_argument,
            default=HOST,
            metavar="ADDRESS",
            help=f"to listen on; default {HOST}",
        )
        parser.add_argument(
            "--only",
            type=preflight.names_argument,
            default=NAMES,
            metavar="NAME,NAME",
            help=f"the processes to run, of {', '.join(NAMES)}; default all",
        )

    def handle(self, *args: Any, host: str, port: int, only: tuple[str, ...], **options: Any) -> None:
        preflight.require_ready(only, host, port)
        database.prepare(upgrade=True)
        supervise(port, self._announce, host, only)

    def _announce(self, url: str) -> None:
        self.stdout.write(f"Serving at {url}/")
        self.stdout.flush()
