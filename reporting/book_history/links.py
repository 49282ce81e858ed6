from datetime import date, datetime
from urllib.parse import urlencode

from django.urls import reverse

from common.clock import MARKET_ZONE


def book_on(contract_id: int, day: date, **position: object) -> str:
    """The address of a book after the day's last event, or at the given `time` or `event`."""
    query = urlencode({"contract": contract_id, "day": day, **position})
    return f"{reverse('admin:reporting_bookhistory_step')}?{query}"


def book_at(contract_id: int, moment: datetime) -> str:
    local = moment.astimezone(MARKET_ZONE)
    return book_on(contract_id, local.date(), time=local.time())
