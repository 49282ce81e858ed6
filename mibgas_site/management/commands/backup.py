from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from common import commands
from mibgas_site import database
from mibgas_site.backup.making import back_up


class Command(commands.Command):
    help = "Writes the whole instance to one file, and prints its SHA-256. The market may go on trading."
    prepares_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="it holds keys and personal data, unencrypted")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        database.prepare(upgrade=False, allow_outdated=True)
        self.stdout.write(f"{back_up(None, file)}  {file}")
