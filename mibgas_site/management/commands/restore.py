import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connection

from common import commands
from mibgas_site.backup import archive
from mibgas_site.backup.restoring import restore

AUDIT = "import sys; sys.path.insert(0, sys.argv.pop(1)); from mibgas_site.cli import main; main()"


class Command(commands.Command):
    help = "Makes this instance from a backup or a test copy, of this release or an earlier one, and audits it."
    prepares_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument("--overwrite", action="store_true", help="replace the instance that is here")
        choice.add_argument("--verify", action="store_true", help="only check the file's checksums and format")

    def handle(self, *args: Any, file: Path, overwrite: bool, verify: bool, **options: Any) -> None:
        if verify:
            self.stdout.write(f"{file} is intact: {_summary(archive.verify(file))}.")
            return
        manifest, aside = restore(file, overwrite=overwrite)
        self.stderr.write(f"Restored {_summary(manifest)}.", style_func=str)
        if aside:
            self.stderr.write(f"The files that it replaced are in {aside}. Delete them once all is well.", str)
        connection.close()
        # In a new process, since this one began with the venues and settings of what was here before.
        if subprocess.call([sys.executable, "-P", "-c", AUDIT, settings.PACKAGE_DIR.parent, "audit"]):
            raise CommandError("The instance was restored, but its audit failed.", returncode=1)


def _summary(manifest: archive.Manifest) -> str:
    rows = sum(manifest.database.rows.values())
    others = sum(not name.startswith(f"{archive.TABLES}/") for name in manifest.members)
    kind = manifest.kind.replace("_", " ")
    return f"a {kind} of {manifest.made_at:%Y-%m-%d %H:%M:%S %Z}, with {rows:,} rows and {others:,} files"
