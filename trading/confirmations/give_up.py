"""Tells both parties of each bilateral trade who the other is (section 5.1.1.1), outside order entry."""

from datetime import timedelta

from django.db.models import QuerySet
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import clock
from common.locking import back_office_transaction
from common.money import shown_price
from common.templatetags.figures import figure
from products.models import Contract
from trading.confirmations.models import Confirmation
from trading.confirmations.parties import Party, parties_of
from trading.credit.segments import bilateral_segments
from trading.models import Trade

ROUND = 100
# No transaction lasts this long, so every trade below one that was confirmed so long ago has been seen.
SETTLED_AFTER = timedelta(hours=1)
BOUGHT = gettext_noop(
    "Trade %(trade)s: you bought %(volume)s MWh of %(product)s at %(price)s €/MWh from %(name)s (%(eic)s). "
    "Its settlement instructions: %(settlement)s. The confirmation is among your trades in the portal."
)
SOLD = gettext_noop(
    "Trade %(trade)s: you sold %(volume)s MWh of %(product)s at %(price)s €/MWh to %(name)s (%(eic)s). "
    "Its settlement instructions: %(settlement)s. The confirmation is among your trades in the portal."
)
CANCELLED = gettext_noop("Trade %(trade)s in %(product)s, since cancelled, was with %(name)s (%(eic)s).")


def confirm_due() -> None:
    if not Contract.objects.filter(segment__in=bilateral_segments()).exists():
        return
    due = _unconfirmed()
    while due.exists():
        with back_office_transaction():
            trades = list(due[:ROUND])
            parties = parties_of(trades)
            for trade in trades:
                buyer, seller = parties[trade.pk]
                Confirmation.objects.create(trade=trade, made_at=clock.now(), buyer=buyer, seller=seller)
                _tell(trade.buyer_id, BOUGHT, trade, seller)
                _tell(trade.seller_id, SOLD, trade, buyer)


def _unconfirmed() -> QuerySet[Trade]:
    old = Confirmation.objects.filter(made_at__lt=clock.now() - SETTLED_AFTER).order_by("pk").last()
    trades = Trade.objects.filter(contract__segment__in=bilateral_segments(), imported=False, confirmation=None)
    return trades.filter(pk__gt=old.pk if old else 0).select_related("contract", "cancellation").order_by("pk")


def _tell(agent_id: int, template: str, trade: Trade, other: Party) -> None:
    notify(
        agent_id,
        Topic.ORDERS,
        CANCELLED if hasattr(trade, "cancellation") else template,
        trade=trade,
        volume=lambda: figure(trade.volume_mwh),
        product=trade.contract,
        price=shown_price(trade.price, trade.contract.tick),
        name=other["name"],
        eic=other["eic"],
        settlement=", ".join(filter(None, (other["settlement"] or {}).values())) or "–",
    )
