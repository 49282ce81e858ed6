from typing import Any

from django.core.management import CommandError

from common import commands
from mibgas_site.emergency.pair import examine


class Command(commands.Command):
    help = "Says which server is the primary. Exits 1 unless a synchronous standby is ready to take over."
    # It must also answer when no server takes writes.
    prepares_database = True

    def handle(self, *args: Any, **options: Any) -> None:
        found, problem = examine()
        self.stdout.write("\n".join(found))
        if problem:
            raise CommandError(problem, returncode=1)
        self.stdout.write("The standby is synchronous: it holds every confirmed write.")
