from argparse import ArgumentParser
from typing import Any

from common import commands
from mibgas_site import database
from mibgas_site.processes import preflight
from mibgas_site.processes.supervisor import supervise


class Command(commands.Command):
    help = "Runs the web server, the workers and beat, until Ctrl-C."
    prepares_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=preflight.port_argument, default=8000, help="on 127.0.0.1; default 8000")

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        preflight.require_free_port(port)
        preflight.require_redis()
        database.prepare(upgrade=True)
        supervise(port, self._announce)

    def _announce(self, url: str) -> None:
        self.stdout.write(f"Serving at {url}/")
        self.stdout.flush()
