from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from common.commands import Command as BaseCommand
from common.commands import month_argument
from invoicing import exports, monthly_run, review


class Command(BaseCommand):
    help = "Issue the invoices of a month that are not yet issued, and print their numbers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--month", required=True, type=month_argument, metavar="YYYY-MM")
        parser.add_argument("--out", type=Path, metavar="DIR", help="write all the month's invoices to this folder")

    def handle(self, *args: Any, month: date, out: Path | None, **options: Any) -> None:
        monthly_run.check_can_issue(month)
        if out:
            out.mkdir(parents=True, exist_ok=True)
        outcome = review.issue_noting_changes(month)
        for invoice in outcome.issued:
            self.stdout.write(f"{invoice.number} {invoice.buyer.eic} {invoice.total}")
        invoices = monthly_run.invoices_of(month)
        if out:
            for name, content in exports.named_files(invoices):
                (out / name).write_bytes(content)
        summary = f"{month:%Y-%m}: {len(outcome.issued)} invoice(s) issued now, {invoices.count()} in all."
        self.stderr.write("\n".join([*outcome.warnings, summary]), style_func=str)
        if outcome.held_back:
            raise CommandError("\n".join(map(str, outcome.held_back)), returncode=1)
