from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from common import commands
from mibgas_site.installation.examination import examine


class Command(commands.Command):
    help = "Says what is missing or unsafe, and how to mend it. Exits 1 if there is a problem."
    prepares_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--strict", action="store_true", help="exit 1 for a warning too")

    def handle(self, *args: Any, strict: bool, **options: Any) -> None:
        problems = warnings = 0
        for subject, findings in examine():
            if not findings:
                self.stdout.write(f"ok       {subject}")
            for finding in findings:
                self.stdout.write(f"{'PROBLEM' if finding.is_problem else 'warning'}  {subject}: {finding.text}")
                self.stdout.write(f"         To mend it: {finding.remedy}")
                problems += finding.is_problem
                warnings += not finding.is_problem
        summary = f"Problems: {problems}. Warnings: {warnings}."
        if problems or (strict and warnings):
            raise CommandError(summary, returncode=1)
        self.stdout.write(summary)
