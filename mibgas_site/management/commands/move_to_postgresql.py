from typing import Any

from django.core.management import CommandError, call_command

from common import commands
from mibgas_site import database
from mibgas_site.move_to_postgresql import move


class Command(commands.Command):
    help = "Moves a stopped instance from SQLite into the empty database of DATABASE_URL, and audits it there."
    prepares_database = True

    def handle(self, *args: Any, **options: Any) -> None:
        rows = move(self._audit)
        self.stdout.write(f"Moved {rows} rows to {database.describe()}. Keep DATABASE_URL set from now on.")

    def _audit(self) -> None:
        try:
            call_command("audit", stdout=self.stdout)
        except CommandError as error:
            message = f"{error} Nothing was moved. `audit` without DATABASE_URL shows if SQLite has these faults."
            raise CommandError(message, returncode=1) from error
