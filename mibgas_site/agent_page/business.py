"""What the agent trades, holds and owes. A panel that few agents fill is None while it is empty."""

from decimal import Decimal

from django.db.models import Model, Q
from django.urls import reverse
from django.utils.translation import gettext as _

from agents.models import Agent
from clearing.guarantees.models import Guarantee
from clearing.statements.ladder import ladder_of
from common.templatetags.figures import figure
from invoicing.models import Invoice
from invoicing.payments.balances import State, with_balance
from mibgas_site.panels import ROWS_SHOWN, Panel, Row, euros, joined, list_of, page_of, price, terms_of, when
from reporting.surveillance.models import SurveillanceAlert
from trading import own_limits
from trading.models import Claim, NoticeLimit, Order, Trade

POSITIONS_SHOWN = 8


def _all(model: type[Model], agent: Agent) -> str:
    return list_of(model, agent__id__exact=agent.pk)


def invoices(agent: Agent) -> Panel:
    issued = list(with_balance(Invoice.objects.filter(agent=agent)).defer("seller_details", "buyer_details"))
    rows = [
        Row(
            joined(each.number, when(each.issue_date), euros(each.total)),
            page_of(each),
            State(each.state).label,
            each.state == State.OVERDUE,
        )
        for each in issued[:ROWS_SHOWN]
    ]
    facts = [
        (_("balance"), euros(sum((each.outstanding for each in issued), Decimal("0.00")))),
        (_("overdue"), euros(sum((each.overdue for each in issued), Decimal("0.00")))),
    ]
    link = reverse("admin:invoicing_statement", args=[agent.pk])
    return Panel(_("Invoices"), rows, link, facts=facts if issued else [], empty=_("It has not been invoiced."))


def positions(agent: Agent) -> Panel:
    ladder = ladder_of(agent.pk)
    rows = [Row(rung.listing.code, note=_("%s MWh a day") % figure(rung.net)) for rung in ladder[:POSITIONS_SHOWN]]
    link = reverse("admin:clearing_account_positions", args=[agent.pk])
    return Panel(_("Positions"), rows, link, len(ladder), empty=_("It holds no position."))


def orders(agent: Agent) -> Panel:
    latest = agent.orders.select_related("contract").order_by("-entered_at")[:ROWS_SHOWN]
    rows = [
        Row(
            joined(each.get_side_display(), terms_of(each)),
            page_of(each),
            joined(each.get_status_display(), when(each.entered_at)),
        )
        for each in latest
    ]
    return Panel(_("Latest orders"), rows, _all(Order, agent), empty=_("It has entered no order."))


def trades(agent: Agent) -> Panel:
    # A query for each side, since each has its own index.
    newest = Trade.objects.select_related("contract", "cancellation").order_by("-day", "-time", "-pk")
    both = [*newest.filter(buyer=agent)[:ROWS_SHOWN], *newest.filter(seller=agent)[:ROWS_SHOWN]]
    rows = [
        Row(
            joined(Order.Side.BUY.label if each.buyer_id == agent.pk else Order.Side.SELL.label, terms_of(each)),
            page_of(each),
            joined(hasattr(each, "cancellation") and _("Cancelled"), when(each.time)),
        )
        for each in sorted(both, key=lambda trade: (trade.time, trade.pk), reverse=True)[:ROWS_SHOWN]
    ]
    return Panel(_("Latest trades"), rows, list_of(Trade, q=agent.eic), empty=_("It has not traded."))


def claims(agent: Agent) -> Panel:
    rows = [
        Row(joined(each, each.contract), page_of(each), each.get_status_display(), each.status == Claim.Status.OPEN)
        for each in agent.claims.select_related("contract").order_by("-pk")[:ROWS_SHOWN]
    ]
    return Panel(_("Claims"), rows, _all(Claim, agent), empty=_("It has made no claim."))


def limits(agent: Agent) -> Panel:
    names, wording = own_limits.product_types(), _("Price from %(low)s to %(high)s, quantity up to %(quantity)s")
    rows = [
        Row(
            joined(
                names.get(each.product_type),
                wording
                % {"low": price(each.min_price), "high": price(each.max_price), "quantity": figure(each.max_quantity)},
            ),
            page_of(each),
            _("From %(day)s") % {"day": when(each.effective_from)},
        )
        for each in own_limits.current_and_coming(agent.pk)
    ]
    return Panel(_("Limits"), rows, _all(NoticeLimit, agent), empty=_("It has set no limits of its own."))


def guarantees(agent: Agent) -> Panel | None:
    rows = [
        Row(joined(each.get_kind_display(), each.reference), page_of(each), euros(each.balance))
        for each in Guarantee.objects.filter(agent=agent).order_by("-pk")[:ROWS_SHOWN]
    ]
    return Panel(_("Guarantees"), rows, _all(Guarantee, agent)) if rows else None


def surveillance_alerts(agent: Agent) -> Panel | None:
    about = SurveillanceAlert.objects.filter(Q(agent=agent) | Q(other_agent=agent))
    rows = [
        Row(joined(each.get_detector_display(), each.contract), page_of(each), when(each.at))
        for each in about.select_related("contract").order_by("-at")[:ROWS_SHOWN]
    ]
    return Panel(_("Surveillance alerts"), rows, list_of(SurveillanceAlert, q=agent.eic)) if rows else None
