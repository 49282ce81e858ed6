"""What the staff home page, the search and an agent's page are made of. `admin/staff/panel.html` draws one."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Model
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from common import clock
from common.money import shown_price
from common.templatetags.figures import figure
from trading.models import Order, Trade

ROWS_SHOWN = 5
CENT = Decimal("0.01")


class Row(NamedTuple):
    text: StrOrPromise
    link: str = ""
    note: StrOrPromise = ""
    urgent: bool = False


@dataclass(frozen=True)
class Panel:
    title: StrOrPromise
    rows: Sequence[Row] = ()
    # Where all of it is.
    link: str = ""
    count: int = 0
    facts: Sequence[tuple[StrOrPromise, object]] = ()
    # Said when there are no rows.
    empty: StrOrPromise = ""


def page_of(record: Model) -> str:
    return reverse(f"admin:{record._meta.app_label}_{record._meta.model_name}_change", args=[record.pk])


def list_of(model: type[Model], **filters: str | int) -> str:
    page = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
    return f"{page}?{urlencode(filters)}" if filters else page


def joined(*parts: object) -> str:
    return " · ".join(str(part) for part in parts if part)


def when(moment: date | datetime) -> str:
    if isinstance(moment, datetime):
        return date_format(moment.astimezone(clock.MARKET_ZONE), "j M Y, H:i")
    return date_format(moment, "j M Y")


def euros(amount: Decimal) -> str:
    return f"{figure(amount)}\N{NO-BREAK SPACE}€"


def price(amount: Decimal | None) -> str:
    return figure(None if amount is None else shown_price(amount, CENT))


def terms_of(deal: Order | Trade) -> str:
    quantity = deal.quantity + deal.filled if isinstance(deal, Order) else deal.quantity
    terms = {"contract": deal.contract, "quantity": figure(quantity), "price": price(deal.price)}
    if deal.price is None:
        return _("%(contract)s, %(quantity)s at market") % terms
    return _("%(contract)s, %(quantity)s at %(price)s") % terms
