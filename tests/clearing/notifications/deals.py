"""Trades written straight into the table, as an import would leave them."""

from decimal import Decimal
from itertools import count

from common import clock
from products.catalogue import catalogue
from products.contracts import stored
from trading.models import Trade

_serial = count(1)


def deal(buyer, seller, quantity, code, price="30", venue="mibgas", portfolio=None):
    contract = stored(catalogue(venue).resolve(code))
    return Trade.objects.create(
        reference=f"X{next(_serial)}",
        contract=contract,
        time=clock.now(),
        day=clock.today(),
        origin="otc",
        imported=True,
        price=Decimal(price),
        quantity=quantity,
        volume_mwh=quantity * contract.volume_mwh,
        buyer=buyer,
        seller=seller,
        buyer_portfolio=portfolio or buyer.portfolios.earliest("pk"),
        seller_portfolio=seller.portfolios.earliest("pk"),
    )
