from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.management import CommandError, CommandParser
from django.utils.translation import gettext as _

from common import audit
from common.commands import Command as BaseCommand
from common.commands import date_argument
from reporting.remit.day_report import DayReport, is_final, write_day
from reporting.remit.files import name_prefix


class Command(BaseCommand):
    help = "Write a day's orders and trades as REMIT Table 1 XML, and print the files' paths. Nothing is sent."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--date", type=date_argument, required=True, help="the calendar day")
        parser.add_argument("--out", type=Path, required=True, help="a folder; the day's earlier files are replaced")

    def handle(self, *args: Any, **options: Any) -> None:
        day, folder = options["date"], options["out"]
        report = _write(day, folder)
        audit.record(None, "remit.written_by_hand", day=day, orders=report.orders, trades=report.trades)
        for file in report.files:
            self.stdout.write(str(folder / file.name))
        self.stderr.write(
            _("Order records: %(orders)s. Trade records: %(trades)s.")
            % {"orders": report.orders, "trades": report.trades}
        )
        if not is_final(day):
            self.stderr.write(_("%s is not over in every book, so more records may follow.") % day)
        if report.left_to_others:
            self.stderr.write(_("Records of imported trades, left to their platform: %s.") % report.left_to_others)
        for problem in report.problems:
            self.stderr.write(_("%(text)s Records that wait for it: %(records)s.") % vars(problem))
        if not report.complete:
            raise CommandError(_("Records held back for missing reference data: %s.") % report.held_back)


def _write(day: date, folder: Path) -> DayReport:
    """The folder changes only once every file is whole."""
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder, prefix=".remit-") as drafts:
        report = write_day(day, lambda name: Path(drafts, name).open("wb"))  # noqa: SIM115 (it closes them)
        for earlier in list(folder.glob(f"{name_prefix(day)}*.xml")):
            earlier.unlink()
        for file in report.files:
            Path(drafts, file.name).replace(folder / file.name)
    return report
