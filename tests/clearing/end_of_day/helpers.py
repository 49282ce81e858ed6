import io
from datetime import date, time
from decimal import Decimal
from itertools import count

from django.db.models import Sum

from clearing.end_of_day import proofs, run
from clearing.end_of_day.models import Delivery, Margin
from clearing.end_of_day.queries import live_positions
from common import clock
from common.imports.kinds import kind_named

_ids = count(1)


def bring(kind, header, rows):
    text = "\n".join([header, *(",".join(map(str, row)) for row in rows)])
    return kind_named(kind)().import_file(io.BytesIO(text.encode()), f"{kind}.csv")


def trade(day, product, buyer, seller, quantity, price):
    row = (f"t{next(_ids)}", f"{day}T11:00:00", product, buyer.eic, seller.eic, quantity, price, "continuous")
    bring("trades", "id,time,product,buyer,seller,quantity,price,origin", [row])
    return row[0]


def settle(*rows):
    return bring("settlement_prices", "date,product,price", rows)


def clear_until(day):
    with clock.held_at(clock.at(date.fromisoformat(day), time(23))):
        run.clear_due()


def total(model, column, **filters):
    return model.objects.filter(**filters).aggregate(total=Sum(column))["total"] or Decimal(0)


def cash_of(agent):
    return total(Margin, "amount", agent=agent) + total(Delivery, "value", agent=agent)


def held_by(agent):
    return {each.listing.code: each.quantity for each in live_positions(agent.pk)}


def faults():
    checks = (
        proofs.positions_follow_from_trades,
        proofs.cascades_keep_the_gas,
        proofs.cash_nets_to_zero,
        proofs.nothing_stays_open,
    )
    return [fault for check in checks for fault in check()]
