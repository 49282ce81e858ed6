from argparse import ArgumentParser
from typing import Any

from agents.sign_in import authenticator, lockout
from common import commands
from common.errors import BadInput
from common.models import User


class Command(commands.Command):
    help = "Removes a user's authenticator and lockout: for when no superuser can sign in to do it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        person = User.objects.filter(username=username).first()
        if person is None:
            raise BadInput(f"There is no user {username!r}.")
        authenticator.reset(None, person)
        lockout.unlock(None, person)
        self.stdout.write(f"The authenticator of {username} is removed.")
