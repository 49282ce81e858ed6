"""The `mibgas` command: Django's, on an instance that sets itself up, and with no traceback for a user's mistake."""

import io
import os
import secrets
import sys
from argparse import ArgumentError, ArgumentParser
from contextlib import suppress
from typing import Any, NoReturn

from django.core.exceptions import ImproperlyConfigured
from django.core.management import BaseCommand, ManagementUtility, get_commands
from django.db import DatabaseError

from mibgas_site import database, settings_file
from mibgas_site.data_folder import default_data_dir
from mibgas_site.start import load_django

HELP = {"help", "--help", "-h", "version", "--version"}
ABOUT_THE_CODE = {"check", "compilemessages", "findstatic", "makemessages", "makemigrations", "spectacular"}


class Utility(ManagementUtility):
    def fetch_command(self, subcommand: str) -> BaseCommand:
        if subcommand not in get_commands():
            _fail(f"There is no command {subcommand!r}. `{self.prog_name} help` lists them.")
        command = super().fetch_command(subcommand)
        execute = command.execute

        # Runs once the arguments are parsed, so a mistyped command creates no database.
        def execute_on_database(*args: Any, **options: Any) -> Any:
            if subcommand == "migrate":
                with database.setup_lock():
                    return execute(*args, **options)
            if subcommand not in ABOUT_THE_CODE and not getattr(command, "prepares_database", False):
                database.prepare(upgrade=False, allow_outdated=subcommand in ("showmigrations", "dbshell"))
            return execute(*args, **options)

        command.execute = execute_on_database  # type: ignore[method-assign]
        return command


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Results are files for programs to read, whatever the terminal's locale.
        sys.stdout.reconfigure(encoding="utf-8")
    _choose_instance(sys.argv[1:] or ["help"])
    try:
        _load_settings()
        Utility(sys.argv).execute()
        sys.stdout.flush()
    except DatabaseError as error:
        if not database.is_unusable(error):
            raise
        _fail(f"The database {database.describe()} cannot be used: {str(error).strip()}")
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except KeyboardInterrupt:
        sys.exit(130)


def _choose_instance(arguments: list[str]) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mibgas_site.settings")
    if arguments[0] in HELP | ABOUT_THE_CODE | {"restore"} or {"--help", "-h"} & set(arguments):
        # With a key given, the settings leave the data folder alone.
        os.environ["MIBGAS_SECRET_KEY"] = secrets.token_urlsafe(50)
    elif arguments[0] == "demo":
        os.environ["MIBGAS_MODE"] = "test"
        os.environ["MIBGAS_DATA_DIR"] = os.environ.get("MIBGAS_DATA_DIR") or str(default_data_dir("demo"))


def _default_site_url(arguments: list[str]) -> None:
    """Links in mails lead to the port that is served. The command itself complains of a bad one."""
    if arguments[:1] in (["serve"], ["demo"]) and not os.environ.get("MIBGAS_SITE_URL"):
        parser = ArgumentParser(add_help=False, exit_on_error=False)
        parser.add_argument("--port", type=int)
        with suppress(ArgumentError):
            if port := parser.parse_known_args(arguments)[0].port:
                os.environ["MIBGAS_SITE_URL"] = f"http://127.0.0.1:{port}"


def _load_settings() -> None:
    try:
        # First, so that a kept address is not replaced by the default.
        settings_file.load()
        _default_site_url(sys.argv[1:])
        load_django()
    except ImproperlyConfigured as error:
        _fail(str(error))


def _fail(message: str) -> NoReturn:
    sys.stderr.write(f"{message}\n")
    sys.exit(2)
