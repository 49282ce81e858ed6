from datetime import date
from decimal import Decimal
from itertools import count

from common import clock
from invoicing.fees import set_fee
from invoicing.models import Invoice
from products.models import Contract
from trading.models import Trade

OCTOBER = date(2026, 10, 1)
FRENCH = {"country": "FR", "vat_id": "FR00000000000", "postcode": "75001", "town": "Paris", "province": ""}
AMERICAN = {"country": "US", "vat_id": "00-0000000", "postcode": "77002", "town": "Houston", "province": "Texas"}
CANARIAN = {"postcode": "38001", "town": "La Laguna", "province": "Santa Cruz de Tenerife"}

_serial = count(1)


def fee(kind, amount, family="", valid_from=date(2026, 1, 1)):
    dates = {"valid_from": valid_from, "notified_on": date(2025, 11, 1)}
    return set_fee(None, kind=kind, segment="futures", family=family, amount=Decimal(amount), **dates)


def trade(buyer, seller, mwh, day=date(2026, 10, 15), family="PVB", origin="continuous"):
    delivery = {"first_delivery": date(2026, 12, 1), "last_delivery": date(2026, 12, 1), "volume_mwh": 1}
    details = {"segment": "futures", "family": family, "tick": Decimal("0.01"), **delivery}
    contract, _ = Contract.objects.get_or_create(venue="mibgas", code=f"EXAMPLE {family}", defaults=details)
    return Trade.objects.create(
        reference=f"T{next(_serial)}",
        contract=contract,
        time=clock.at(day),
        day=day,
        origin=origin,
        price=Decimal(30),
        quantity=mwh,
        volume_mwh=mwh,
        buyer=buyer,
        seller=seller,
        buyer_portfolio=buyer.portfolios.get(),
        seller_portfolio=seller.portfolios.get(),
    )


def lines_of(agent):
    return [(line.kind, line.quantity, str(line.amount)) for line in Invoice.objects.get(agent=agent).lines.all()]


def totals_of(agent):
    invoice = Invoice.objects.get(agent=agent)
    return str(invoice.net), str(invoice.vat), str(invoice.total)
