"""Recording and ending agreements, and who is a market maker."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from agents.models import Agent
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from trading.market_making.models import MakerAgreement, quotable_products

RECORDED = gettext_noop("Your market making agreement for %(products)s applies from %(day)s.")
ENDS = gettext_noop("The last day of your market making agreement for %(products)s is %(day)s.")
CALLED_OFF = gettext_noop("Your market making agreement for %(products)s will not begin.")


def current_market_makers(day: date | None = None) -> QuerySet[Agent]:
    """The agents to be named in public (rule 7.4)."""
    day = day or clock.today()
    makers = agreements_between(day, day).values("agent")
    return Agent.objects.filter(pk__in=makers, status=Agent.Status.ADMITTED).order_by("name", "eic")


@back_office_transaction()
def record_agreement(
    user: User | None,
    agent: Agent,
    *,
    products: Iterable[str],
    maturities: int,
    max_spread: Decimal,
    min_quantity: int,
    required_share: Decimal,
    valid_from: date,
    valid_until: date | None = None,
) -> MakerAgreement:
    if not Agent.objects.filter(pk=agent.pk, status=Agent.Status.ADMITTED).exists():
        raise Refused("not_admitted", _("Only an admitted agent can be a market maker (rule 2.1.4)."))
    terms = {
        "products": sorted(set(products)),
        "maturities": maturities,
        "max_spread": max_spread,
        "min_quantity": min_quantity,
        "required_share": required_share,
        "valid_from": valid_from,
        "valid_until": valid_until,
    }
    agreement = MakerAgreement(agent=agent, **terms)
    if problems := _problems(agreement):
        raise BadFields(problems)
    for other in agreements_between(valid_from, valid_until or date.max).filter(agent=agent):
        if set(other.products) & set(agreement.products):
            detail = _("Agreement %d already covers one of those products on some of those days. End it first.")
            raise Refused("agreement_overlaps", detail % other.pk, status=409)
    agreement.save()
    audit.record(user, "maker_agreement.recorded", agreement, **terms)
    notify(agent.pk, Topic.MARKET, RECORDED, user, products=lambda: agreement.product_names, day=valid_from)
    return agreement


@back_office_transaction()
def end_agreement(user: User | None, agreement: MakerAgreement, last_day: date) -> None:
    """With a last day before its first, an agreement that has not begun never does."""
    agreement.refresh_from_db()
    if last_day < clock.today():
        raise BadFields({"last_day": _("The last day cannot be in the past: those days have been measured.")})
    if agreement.valid_until and last_day >= agreement.valid_until:
        raise BadFields({"last_day": _("It already ends on %s. To go on, record a new one.") % agreement.valid_until})
    agreement.valid_until = last_day
    agreement.save(update_fields=["valid_until"])
    audit.record(user, "maker_agreement.ended", agreement, last_day=last_day)
    template = CALLED_OFF if last_day < agreement.valid_from else ENDS
    notify(agreement.agent_id, Topic.MARKET, template, user, products=lambda: agreement.product_names, day=last_day)


def agreements_between(first: date, last: date) -> QuerySet[MakerAgreement]:
    not_over = Q(valid_until=None) | Q(valid_until__gte=first) & Q(valid_until__gte=F("valid_from"))
    return MakerAgreement.objects.filter(not_over, valid_from__lte=last)


def _problems(terms: MakerAgreement) -> dict[str, str]:
    problems = {}
    if not terms.products or not set(terms.products) <= quotable_products().keys():
        problems["products"] = _("Choose one or more products that have an order book.")
    if terms.maturities < 1:
        problems["maturities"] = _("At least one contract must be quoted.")
    if terms.max_spread <= 0 or terms.max_spread != round(terms.max_spread, 3):
        problems["max_spread"] = _("The spread must be above zero, with at most three decimals.")
    if terms.min_quantity < 1:
        problems["min_quantity"] = _("The quantity must be above zero.")
    if not 0 < terms.required_share <= 100 or terms.required_share != round(terms.required_share, 2):
        problems["required_share"] = _("The share must be above 0 and at most 100, with at most two decimals.")
    if terms.valid_from < clock.today().replace(day=1):
        problems["valid_from"] = _("An agreement cannot begin in a month that is over.")
    if terms.valid_until and terms.valid_until < terms.valid_from:
        problems["valid_until"] = _("The last day is before the first.")
    return problems
