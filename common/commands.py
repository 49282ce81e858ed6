"""The base of every command: bad input exits 2 with a message and no traceback."""

from argparse import ArgumentTypeError
from datetime import date, datetime
from typing import Any

from django.core.management import BaseCommand, CommandError

from common.clock import MARKET_ZONE
from common.errors import Refused
from common.outages import NO_ROOM


class Command(BaseCommand):
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except Refused as refusal:
            raise CommandError(refusal.detail, returncode=2) from refusal
        except (FileNotFoundError, FileExistsError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
            raise CommandError(f"{error.filename}: {error.strerror}.", returncode=2) from error
        except OSError as error:
            if error.errno not in NO_ROOM:
                raise
            raise CommandError(f"A file could not be written: {error.strerror}.", returncode=2) from error


def date_argument(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a date such as 2026-11-03") from None
    if not 2000 <= day.year <= 2090:
        raise ArgumentTypeError(f"{text!r} is outside the years 2000 to 2090")
    return day


def month_argument(text: str) -> date:
    try:
        return date_argument(f"{text}-01")
    except ArgumentTypeError:
        raise ArgumentTypeError(f"{text!r} is not a month such as 2026-11") from None


def market_time_argument(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a time such as '2026-11-03 10:00'") from None
    date_argument(moment.date().isoformat())
    return moment.astimezone(MARKET_ZONE) if moment.tzinfo else moment.replace(tzinfo=MARKET_ZONE)
