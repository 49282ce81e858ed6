"""Matches or groups clients' orders, and books each resulting deal as an application (5.1.2.2 and 5.3)."""

from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from common.errors import Refused
from common.language.wording import shown
from common.locking import back_office_transaction
from common.money import shown_price
from products.instruments.thresholds import thresholds_on
from trading.credit.exposure import require_credit
from trading.live_book import LiveBook, locked_book
from trading.outside_book import book_trade
from trading.units import from_micros
from trading.voice import allocation, checks
from trading.voice.client_orders import leave_desk, require_working
from trading.voice.decisions import Discretion
from trading.voice.models import Application, ClientOrder, Decision


@back_office_transaction()
def match(discretion: Discretion, chosen: Iterable[ClientOrder], quantity: int, price: Decimal) -> Decision:
    """All its applications are booked, or none."""
    discretion.begin()
    orders = sorted(set(chosen), key=lambda order: order.pk)
    for order in orders:
        require_working(order)
    require_matchable(orders)
    listing, contract = checks.tradable(orders[0].contract.code)
    with locked_book(contract.pk) as book:
        _require_trading(book)
        checks.check_price(listing, price)
        for order in orders:
            checks.check_party(order.agent, listing, order.side)
            if not order.accepts(price):
                detail = _("The price is beyond the client's limit. %s (section 5.3).")
                raise Refused("beyond_instructions", detail % order.description)
        booked = [_apply(book, leg, price) for leg in allocation.legs(orders, quantity)]
    for order in orders:
        if order.left:
            order.save()
        else:
            leave_desk(order, ClientOrder.Status.FILLED)
    return _record(discretion, booked)


def require_matchable(orders: list[ClientOrder]) -> None:
    if {order.side for order in orders} != {"buy", "sell"}:
        raise Refused("one_sided", _("Choose at least one order to buy and one to sell (section 5.3)."))
    if len({order.contract_id for order in orders}) > 1:
        raise Refused("different_contracts", _("The orders must be for the same contract (section 5.3)."))


def _require_trading(book: LiveBook) -> None:
    session = book.state.session
    if session is None or session.day != book.today or session.stage != "CON":
        detail = _("%s is outside its trading hours. The operations desk can extend them (section 8).")
        raise Refused("wrong_phase", detail % book.listing, status=409)
    if session.interrupted:
        detail = _("Trading in %s is suspended or interrupted (sections 4 and 10).")
        raise Refused("wrong_phase", detail % book.listing, status=409)


def _apply(book: LiveBook, leg: allocation.Leg, price: Decimal) -> Application:
    buy, sell, quantity = leg
    if buy.agent_id == sell.agent_id:
        raise Refused("self_match", _("%s would trade with itself (section 5.1.2.2).") % buy.agent)
    checks.check_quantity(book.listing, quantity)
    ground = _ground(book, quantity)
    try:
        require_credit(buy.agent_id, sell.agent_id, quantity * book.listing.volume_mwh)
    except Refused as refusal:
        raise Refused(refusal.code, f"{buy.agent} / {sell.agent}: {refusal.detail}", status=refusal.status) from None
    trade = book_trade(
        book.listing,
        buyer_id=buy.agent_id,
        seller_id=sell.agent_id,
        price=price,
        quantity=quantity,
        time=from_micros(book.now),
    )
    buy.left -= quantity
    sell.left -= quantity
    return Application.objects.create(trade=trade, buy=buy, sell=sell, ground=ground)


def _ground(book: LiveBook, quantity: int) -> str:
    thresholds = thresholds_on(book.revision, book.listing, book.today)
    volume, large = quantity * book.listing.volume_mwh, thresholds.pre_trade_lis
    if not thresholds.liquid:
        return Application.Ground.ILLIQUID
    if large is not None and volume > large:
        return Application.Ground.LARGE
    if large is None:
        detail = _("%(product)s is liquid and has no LIS threshold, so it trades only in the book (section 5.1.2.2).")
    else:
        detail = _(
            "%(product)s is liquid, and %(volume)s MWh is not above its LIS threshold of %(large)s MWh."
            " Put the orders in the book (section 5.1.2.2)."
        )
    facts = {"product": book.listing, "volume": volume, "large": large}
    raise Refused("application_not_allowed", detail % facts, status=409)


def _record(discretion: Discretion, booked: list[Application]) -> Decision:
    lines, told = [], []
    for each in booked:
        trade = each.trade
        facts = {
            "trade": trade,
            "quantity": trade.quantity,
            "price": shown(shown_price(trade.price, trade.contract.tick)),
        }
        facts |= {"buyer": each.buy.agent, "seller": each.sell.agent}
        lines.append(_("Application %(trade)s: %(buyer)s buys %(quantity)s at %(price)s from %(seller)s") % facts)
        told.append((each.buy, _("Bought %(quantity)s at %(price)s from %(seller)s (trade %(trade)s).") % facts))
        told.append((each.sell, _("Sold %(quantity)s at %(price)s to %(buyer)s (trade %(trade)s).") % facts))
    kind = Decision.Kind.MATCH if len(booked) == 1 else Decision.Kind.GROUP
    return discretion.record(kind, booked[0].trade.contract, "\n".join(lines), told)
