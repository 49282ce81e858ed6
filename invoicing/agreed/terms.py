"""Recording, ending and removing an agent's own terms. What has been invoiced stays as it was."""

from datetime import date
from decimal import Decimal

from django.db.models import Max, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from agents.models import Agent
from common import audit
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.money import round_half_up_to_cent
from invoicing.agreed.models import AgreedItem, Rebate
from invoicing.fees import MAX_FIXED_AMOUNT
from invoicing.models import Invoice
from trading.market_making.models import MakerAgreement

Terms = AgreedItem | Rebate
MAX_DESCRIPTION = 200
ONE_OFF = gettext_noop("Your invoice for %(month)s will include “%(item)s”: %(amount)s € without VAT.")
MONTHLY = gettext_noop("From %(month)s your invoices will include “%(item)s”: %(amount)s € a month without VAT.")
COMMISSION = gettext_noop("Your invoice for %(month)s will include a bank commission of %(amount)s € (rule 2.4).")
REBATE = gettext_noop("From %(month)s you earn a rebate in each month in which you keep your quotes. See Fees.")
CHANGED = gettext_noop("An item agreed for your invoices has been ended or removed. See Fees.")


@back_office_transaction()
def agree_item(
    user: User | None,
    agent: Agent,
    description: str,
    amount: Decimal,
    first_month: date,
    last_month: date | None,
) -> AgreedItem:
    """A one-off item has the same first and last month. Without a last month it runs until it is ended."""
    item = AgreedItem(agent=agent, kind=AgreedItem.Kind.AGREED, description=" ".join(description.split()))
    item.amount = amount
    problems = _amount_problems("amount", amount, Decimal("0.01"), MAX_FIXED_AMOUNT)
    if not (0 < len(item.description) <= MAX_DESCRIPTION and item.description.isprintable()):
        problems["description"] = _("Say what is charged, in up to %d printable characters.") % MAX_DESCRIPTION
    _record(user, item, first_month, last_month, problems)
    template = ONE_OFF if item.is_one_off else MONTHLY
    notify(
        agent.pk,
        Topic.INVOICES,
        template,
        month=f"{first_month:%Y-%m}",
        item=item,
        amount=round_half_up_to_cent(amount),
    )
    return item


@back_office_transaction()
def charge_bank_commission(user: User | None, agent: Agent, month: date, amount: Decimal) -> AgreedItem:
    """Replaces the agent's commission for that month. Repeating a call changes nothing."""
    kind, month = AgreedItem.Kind.BANK_COMMISSION, month.replace(day=1)
    if earlier := AgreedItem.objects.filter(agent=agent, kind=kind, first_month=month).first():
        if earlier.amount == amount:
            return earlier
        _delete(user, earlier)
    item = AgreedItem(agent=agent, kind=kind, amount=amount)
    _record(user, item, month, month, _amount_problems("amount", amount, Decimal("0.01"), MAX_FIXED_AMOUNT))
    notify(agent.pk, Topic.INVOICES, COMMISSION, month=f"{month:%Y-%m}", amount=round_half_up_to_cent(amount))
    return item


@back_office_transaction()
def grant_rebate(
    user: User | None,
    agreement: MakerAgreement,
    share: Decimal,
    amount: Decimal,
    first_month: date,
    last_month: date | None = None,
) -> Rebate:
    rebate = Rebate(agent_id=agreement.agent_id, agreement=agreement, share=share, amount=amount)
    problems = _amount_problems("share", share, Decimal(0), Decimal(100))
    problems |= _amount_problems("amount", amount, Decimal(0), MAX_FIXED_AMOUNT)
    if not share and not amount:
        problems["share"] = _("Give a share, a fixed amount, or both.")
    not_over = Q(last_month=None) | Q(last_month__gte=first_month.replace(day=1))
    if Rebate.objects.filter(not_over, agreement=agreement, first_month__lte=last_month or date.max).exists():
        problems["first_month"] = _("The agreement already has a rebate in these months. End that one first.")
    _record(user, rebate, first_month, last_month, problems, share=share)
    notify(rebate.agent_id, Topic.INVOICES, REBATE, month=f"{first_month:%Y-%m}")
    return rebate


@back_office_transaction()
def end(user: User | None, terms: Terms, last_month: date) -> None:
    terms, last_month = _as_it_stands(terms), last_month.replace(day=1)
    invoiced = last_month_invoiced(terms.agent_id)
    if terms.last_month and last_month >= terms.last_month:
        raise BadFields({"last_month": _("It already ends in %s.") % f"{terms.last_month:%Y-%m}"})
    if last_month < terms.first_month:
        raise BadFields({"last_month": _("That is before its first month. Remove it instead.")})
    if invoiced and last_month < invoiced:
        raise BadFields({"last_month": _already_invoiced(invoiced)})
    terms.last_month = last_month
    terms.save(update_fields=["last_month"])
    audit.record(user, f"{terms._meta.model_name}.ended", terms, agent=terms.agent.eic, last_month=last_month)
    notify(terms.agent_id, Topic.INVOICES, CHANGED)


@back_office_transaction()
def remove(user: User | None, terms: Terms) -> None:
    _delete(user, _as_it_stands(terms))
    notify(terms.agent_id, Topic.INVOICES, CHANGED)


def last_month_invoiced(agent_id: int) -> date | None:
    monthly = Invoice.objects.filter(kind=Invoice.Kind.MONTHLY, agent_id=agent_id)
    return monthly.aggregate(month=Max("period_start"))["month"]


def is_invoiced(terms: Terms) -> bool:
    return terms.first_month <= (last_month_invoiced(terms.agent_id) or date.min)


def _as_it_stands(terms: Terms) -> Terms:
    if current := type(terms).objects.filter(pk=terms.pk).first():
        return current
    raise Refused("not_found", _("It has been removed."), status=404)


def _record(
    user: User | None, terms: Terms, first: date, last: date | None, problems: dict[str, str], **details: object
) -> None:
    terms.first_month, terms.last_month = first.replace(day=1), last.replace(day=1) if last else None
    if terms.last_month and terms.last_month < terms.first_month:
        problems["last_month"] = _("The last month is before the first.")
    if (invoiced := last_month_invoiced(terms.agent_id)) and terms.first_month <= invoiced:
        problems["first_month"] = _already_invoiced(invoiced)
    if problems:
        raise BadFields(problems)
    terms.save()
    details |= {"amount": terms.amount, "first_month": terms.first_month, "last_month": terms.last_month}
    audit.record(user, f"{terms._meta.model_name}.recorded", terms, agent=terms.agent.eic, **details)


def _delete(user: User | None, terms: Terms) -> None:
    if (invoiced := last_month_invoiced(terms.agent_id)) and terms.first_month <= invoiced:
        raise Refused("already_invoiced", _already_invoiced(invoiced))
    audit.record(user, f"{terms._meta.model_name}.removed", terms, agent=terms.agent.eic, amount=terms.amount)
    terms.delete()


def _already_invoiced(month: date) -> str:
    return _("The agent is invoiced up to %s, so only later months can change.") % f"{month:%Y-%m}"


def _amount_problems(name: str, amount: Decimal, least: Decimal, most: Decimal) -> dict[str, str]:
    if amount.is_finite() and least <= amount <= most and amount == round(amount, 2):
        return {}
    return {
        name: _("Give a number from %(least)s to %(most)s, with at most two decimals.") % {"least": least, "most": most}
    }
