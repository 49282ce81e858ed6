from typing import Any

from agents.certificates import authority
from common import commands


class Command(commands.Command):
    help = "Prints the certificate of the authority that issues users' certificates, for the proxy to trust."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(authority.pem_of(authority.load().certificate).decode())
