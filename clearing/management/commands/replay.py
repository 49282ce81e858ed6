import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from tqdm import tqdm

from clearing.replay import price_file
from clearing.replay.report import cleared_until
from common import commands
from common.errors import BadInput
from common.files.paths import open_seekable
from products.catalogue import Catalogue, catalogue
from trading.replay import order_file, report
from trading.replay.market import ReplayedMarket


class Command(commands.Command):
    help = "Run an order file through the market's rules and print the result as JSON. Nothing is stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--venue", default="mibgas")
        parser.add_argument("--prices", metavar="FILE", type=Path, help="settlement prices: date, product, price")
        parser.add_argument(
            "--until", metavar="DAY", type=commands.date_argument, help="also clear each day, this one included"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        until = options["until"]
        if options["prices"] and not until:
            raise BadInput(_("--prices needs --until, the last day to clear."))
        listed = catalogue(options["venue"])
        given = _read_prices(options["prices"], listed) if options["prices"] else price_file.GivenPrices()
        market = _replay(options["file"], listed)
        sessions = market.close()
        clearing = cleared_until(until, listed, sessions, market.agents, given) if until else {}
        for piece in report.pieces(market, sessions, clearing):
            self.stdout.write(piece, ending="")


def _read_prices(path: Path, listed: Catalogue) -> price_file.GivenPrices:
    with open_seekable(path) as file:
        try:
            return price_file.read(file, listed)
        except BadInput as problem:
            heading = _("The prices in %s cannot be used.") % path
            raise BadInput(f"{heading}\n{problem.detail}") from None


def _replay(path: Path, listed: Catalogue) -> ReplayedMarket:
    market = ReplayedMarket(listed)
    with open_seekable(path) as file:
        size = file.seek(0, 2)
        # A file that is done within a second shows no bar.
        with tqdm(total=size, desc="Replaying", unit="B", unit_scale=True, delay=1, file=sys.stderr) as progress:
            for count, instruction in enumerate(order_file.instructions(file)):
                market.take(instruction)
                if not count % 10_000:
                    progress.update(max(file.tell() - progress.n, 0))
            progress.update(size - progress.n)
    return market
