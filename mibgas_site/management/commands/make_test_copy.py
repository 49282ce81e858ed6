from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from common import commands
from mibgas_site.backup.making import make_test_copy


class Command(commands.Command):
    help = "Writes this instance's agents and products to a file, which `restore` turns into a test instance."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="it holds no trade, invoice, user, key or token")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        self.stdout.write(f"{make_test_copy(None, file)}  {file}")
        self.stderr.write("Now run `restore` on it, with a data folder and a database of its own.", style_func=str)
