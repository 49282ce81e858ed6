from argparse import ArgumentParser
from typing import Any

from common import commands
from common.files import csv_lines
from common.imports import kind_named


class Command(commands.Command):
    help = "Print every record of a kind as CSV, in the columns of its import."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", metavar="KIND", help="such as agents, fees, trades or results")

    def handle(self, *args: Any, **options: Any) -> None:
        for line in csv_lines(kind_named(options["kind"])().export_rows()):
            self.stdout.write(line, ending="")
