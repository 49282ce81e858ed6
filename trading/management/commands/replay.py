import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from tqdm import tqdm

from common import commands
from common.files.paths import open_seekable
from products.catalogue import catalogue
from trading.replay import order_file, report
from trading.replay.market import ReplayedMarket


class Command(commands.Command):
    help = "Run an order file through the market's rules and print the result as JSON. Nothing is stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--venue", default="mibgas")

    def handle(self, *args: Any, **options: Any) -> None:
        market = ReplayedMarket(catalogue(options["venue"]))
        with open_seekable(options["file"]) as file:
            size = file.seek(0, 2)
            # A file that is done within a second shows no bar.
            with tqdm(total=size, desc="Replaying", unit="B", unit_scale=True, delay=1, file=sys.stderr) as progress:
                for count, instruction in enumerate(order_file.instructions(file)):
                    market.take(instruction)
                    if not count % 10_000:
                        progress.update(max(file.tell() - progress.n, 0))
                progress.update(size - progress.n)
        for piece in report.pieces(market):
            self.stdout.write(piece, ending="")
