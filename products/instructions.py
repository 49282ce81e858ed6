"""Staff's dated changes to calendars, horizons and limits. On a live market none may reach today or the past."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import BadInput, Refused
from common.instance import is_test
from common.locking import back_office_transaction
from common.models import User
from products.calendars import EVERY_DAY, named_calendar
from products.catalogue import catalogue
from products.models import CalendarChange, ExtendedDay, HorizonChange, Instruction, LimitChange
from products.periods import DAY
from products.venues import all_venues, get_venue
from products.venues.schema import Product

LONGEST_HORIZON = {"days": 31, "weeks": 26, "months": 120}
YEARS = range(2000, 2091)
# Last trading days are counted back from delivery, so a change to a coming day can reach this far behind it.
SESSIONS_AT_RISK = 5


@back_office_transaction()
def set_day(user: User | None, calendar: str, day: date, *, is_open: bool, reason: str) -> None:
    """Open or close a day of the working calendar, or of the trading calendar of the venue with that code."""
    if named_calendar(calendar).is_open(day) == is_open:
        message = _("%(day)s is already open.") if is_open else _("%(day)s is already closed.")
        raise Refused("no_change", message % {"day": day})
    if earlier := CalendarChange.objects.filter(calendar=calendar, effective_from=day).first():
        withdraw(user, earlier, reason=reason)
    else:
        _issue(user, CalendarChange(calendar=calendar, effective_from=day, is_open=is_open, reason=reason))


def set_horizon(
    user: User | None, venue: str, series: str, ahead: int, effective_from: date, *, reason: str
) -> HorizonChange:
    """List a series `ahead` days or months before delivery. Contracts that are listed by then stay listed."""
    changeable = {each.key: product for product, each in get_venue(venue).all_series() if not each.fixed}
    if series not in changeable:
        raise BadInput(_("“%(series)s” is not a product whose horizon can be changed.") % {"series": series})
    product = changeable[series]
    least, most = max(product.until, 1), LONGEST_HORIZON[product.unit]
    if not least <= ahead <= most:
        raise BadInput(
            _("The horizon of %(product)s must be from %(least)s to %(most)s.")
            % {"product": product.name, "least": least, "most": most}
        )
    change = HorizonChange(venue=venue, series=series, ahead=ahead, effective_from=effective_from, reason=reason)
    _issue(user, change)
    return change


@back_office_transaction()
def extend_daily(
    user: User | None, venue: str, gas_day: date, listed_from: date, *, product: str = "", reason: str
) -> ExtendedDay:
    """List one gas day's daily early; without `product`, all the venue's dailies."""
    reach = [each.extends_to for each in _products(venue, product) if each.extends_to]
    if not reach:
        raise BadInput(_("Only daily products can be extended."))
    if not 0 < (gas_day - listed_from).days <= min(reach):
        raise BadInput(_("A daily can be listed from 1 to %(most)s days before its gas day.") % {"most": min(reach)})
    products = catalogue(venue)
    if not products.calendar.is_open(listed_from):
        raise BadInput(_("%(day)s is not a trading day.") % {"day": listed_from})
    extension = ExtendedDay(venue=venue, product=product, gas_day=gas_day, effective_from=listed_from, reason=reason)
    _issue(user, extension)
    if len(catalogue(venue).listed_on(listed_from)) == len(products.listed_on(listed_from)):
        raise Refused("no_change", _("That gas day is already listed on %(day)s.") % {"day": listed_from})
    return extension


def set_limit(
    user: User | None,
    venue: str,
    limit: str,
    value: Decimal | None,
    effective_from: date,
    *,
    product: str = "",
    reason: str,
) -> LimitChange:
    """Without `product` it holds for all the venue's. Without `value` the rulebook's own limit returns."""
    families = [get_venue(venue).families[each.family] for each in _products(venue, product)]
    if value is not None and limit == LimitChange.Limit.MAX_PRICE:
        floor = max((family.min_price for family in families if family.min_price is not None), default=None)
        if floor is not None and value < floor:
            raise BadInput(_("The maximum price cannot be below the minimum price, %(floor)s.") % {"floor": floor})
    elif value is not None:
        least = max(family.min_quantity for family in families)
        if value < least or value != int(value):
            raise BadInput(_("A quantity must be a whole number, at least %(least)s.") % {"least": least})
    change = LimitChange(
        venue=venue, product=product, limit=limit, value=value, effective_from=effective_from, reason=reason
    )
    _issue(user, change)
    return change


@back_office_transaction()
def withdraw(user: User | None, instruction: Instruction, *, reason: str) -> None:
    if not type(instruction)._default_manager.filter(pk=instruction.pk).exists():
        raise Refused("already_withdrawn", _("This change has already been withdrawn."))
    with _keeping_the_past(instruction.effective_from):
        _audit(user, "withdrawn", instruction, withdrawn_because=reason)
        instruction.delete()


def can_change(day: date) -> bool:
    return day > clock.today() or is_test()


@back_office_transaction()
def _issue(user: User | None, instruction: Instruction) -> None:
    if instruction.effective_from.year not in YEARS:
        raise BadInput(_("The date must lie in the years 2000 to 2090."))
    try:
        instruction.clean_fields()
    except ValidationError as error:
        raise BadInput(*(f"{field}: {' '.join(texts)}" for field, texts in error.message_dict.items())) from error
    try:
        instruction.validate_constraints()
    except ValidationError as error:
        raise Refused("duplicate", _("There is already such a change for that day. Withdraw it first.")) from error
    with _keeping_the_past(instruction.effective_from):
        instruction.save()
        _audit(user, "issued", instruction)


@contextmanager
def _keeping_the_past(effective_from: date) -> Iterator[None]:
    if not can_change(effective_from):
        raise Refused(
            "rewrites_past",
            _("A live market can be changed only from tomorrow, %(day)s, on.") % {"day": clock.today() + DAY},
        )
    if effective_from <= clock.today():
        yield
        return
    before = _recently_listed()
    yield
    if altered := before ^ _recently_listed():
        day, code = min(altered)
        raise Refused(
            "rewrites_past",
            _("This would change whether %(code)s is listed on %(day)s, a day that has already begun.")
            % {"code": code, "day": day},
        )


def _recently_listed() -> set[tuple[date, str]]:
    today = clock.today()
    return {
        (day, listing.code)
        for products in (catalogue(venue.code) for venue in all_venues())
        for day in EVERY_DAY.open_days(products.calendar.add_open_days(today, -SESSIONS_AT_RISK), today)
        for listing in products.listed_on(day)
    }


def _products(venue: str, key: str) -> list[Product]:
    if products := [product for product in get_venue(venue).products if key in ("", product.key)]:
        return products
    raise BadInput(_("There is no product “%(key)s”.") % {"key": key})


def _audit(user: User | None, verb: str, instruction: Instruction, **details: str) -> None:
    terms = model_to_dict(instruction, exclude=["id"])
    audit.record(user, f"{instruction._meta.model_name}.{verb}", instruction, **terms, **details)
