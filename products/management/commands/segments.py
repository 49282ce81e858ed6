import csv
from typing import Any

from django.core.management import CommandParser

from common.commands import Command as BaseCommand
from products.switching.running import is_running
from products.switching.switch import effects_of, switch_segment
from products.venues import all_segments, venue_of_segment


class Command(BaseCommand):
    help = "Print, as CSV, the segments and whether each runs, after switching one if asked."

    def add_arguments(self, parser: CommandParser) -> None:
        switch = parser.add_mutually_exclusive_group()
        switch.add_argument("--on", metavar="SEGMENT", type=str.lower, help="the segment to switch on")
        switch.add_argument("--off", metavar="SEGMENT", type=str.lower, help="the segment to switch off")
        parser.add_argument("--reason", default="Command line", help="for the audit trail")

    def handle(self, *args: Any, on: str | None, off: str | None, reason: str, **options: Any) -> None:
        if (segment := on or off) and switch_segment(None, segment, bool(on), reason):
            self.stderr.write("\n".join(effects_of(bool(on))), style_func=str)
        writer = csv.writer(self.stdout, lineterminator="\n")
        writer.writerow(["segment", "venue", "name", "running"])
        for code, name in all_segments().items():
            writer.writerow([code, venue_of_segment(code).code, name, "yes" if is_running(code) else "no"])
