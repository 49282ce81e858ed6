from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from common import commands
from common.files.paths import open_seekable
from common.imports import kind_named


class Command(commands.Command):
    help = "Import a file, all or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", metavar="KIND", help="such as agents, fees, trades or results")
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="check the file and store nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        kind, path = kind_named(options["kind"]), options["file"]
        with open_seekable(path) as file:
            result = kind().import_file(file, path.name, options["dry_run"])
        self.stdout.write(result.summary() + (" Dry run: nothing was stored." if options["dry_run"] else ""))
        for note in result.notes:
            self.stdout.write(note)
