"""A market that faults are put to, with futures and spot, and the checks that both databases share."""

import time
from datetime import UTC, date, datetime, timedelta

from tests.system.market import Market
from tests.system.servers import wait_for

FUTURE = "GYES 28"
PASSWORD = "a long enough password"
SEED = """
import json
from datetime import date
from decimal import Decimal
from agents.tokens import issue_token
from clearing.guarantees.operations import deposit
from clearing.notifications.models import BalancingArea
from common import clock_moves
from invoicing.fees import set_fee
from tests.factories import make_agent, make_agent_user, make_eic, market_time
from tests.switches import run_segments

clock_moves.start_at(market_time("{day} 07:00"))
run_segments("spot")
BalancingArea.objects.create(place="TVB", manager_eic=make_eic(), point_eic=make_eic())
dates = dict(valid_from=date(2026, 1, 1), notified_on=date(2025, 11, 1))
set_fee(None, kind="participation", segment="futures", family="", amount=Decimal(500), **dates)
tokens = []
for name in "seller", "buyer":
    agent = make_agent(segments=["futures", "spot"])
    deposit(None, agent, Decimal(10_000), "first")
    user = make_agent_user(agent)
    user.username = name
    user.set_password("{password}")
    user.save()
    tokens.append(issue_token(None, user, agent))
print(json.dumps(tokens))
"""
NOTIFY = """
from clearing.notifications import gas_days, sending
sending.notify_due()
print(gas_days.current_gas_day())
"""


def utc(stored):
    """SQLite gives text, and PostgreSQL a time."""
    return datetime.fromisoformat(f"{stored}Z") if isinstance(stored, str) else stored.astimezone(UTC)


class Stage(Market):
    def __init__(self, instance, first_day, processes):
        super().__init__(instance, "--only", processes, seed=SEED.format(day=first_day, password=PASSWORD))
        self.seller, self.buyer = self.clients

    def go_to(self, day, at):
        self.day = date.fromisoformat(str(day))
        self.move_clock(at)

    def go_to_utc(self, moment):
        offset = (datetime.fromisoformat(f"{moment}Z") - datetime.now(UTC)) // timedelta(microseconds=1)
        self.query(f"UPDATE common_instance SET clock_offset_microseconds = {offset}")

    def try_order(self, client, ref, price="30", quantity=1, product=FUTURE, **terms):
        """The response and its body. The seller sells and the buyer buys."""
        side = "sell" if client is self.seller else "buy"
        order = {"ref": ref, "product": product, "side": side, "quantity": quantity, "price": price, "confirm": True}
        return self.instance.exchange("POST", "/api/v1/orders/", order | terms, client.token)

    def order(self, client, ref, *arguments, **terms):
        response, receipt = self.try_order(client, ref, *arguments, **terms)
        assert response.status == 201, receipt
        return receipt

    def trade(self, ref, *arguments, **terms):
        self.order(self.seller, ref, *arguments, **terms)
        assert self.order(self.buyer, ref, *arguments, **terms)["status"] == "filled"

    def of_contract(self, table, columns, product=FUTURE):
        """Its rows of the day."""
        contract = f"(SELECT id FROM products_contract WHERE code = '{product}')"
        return self.query(
            f"SELECT {columns} FROM {table} WHERE contract_id = {contract} AND day = '{self.day}' ORDER BY id"
        )

    def wait_for_close(self, product=FUTURE):
        """Until the worker, with no request to prompt it, has published the day's closing prices."""

        def closed():
            return any(closed for (closed,) in self.of_contract("trading_dailyprice", "closed", product))

        wait_for(closed, f"the closing prices of {product}", seconds=180)

    def wait_for_a_job(self):
        """Until the sessions worker has run one that beat sent after this call."""
        since = time.monotonic()

        def ran():
            age = self.instance.request("GET", "/healthz")[1]["seconds_since_worker_ran"]["sessions"]
            time.sleep(0.4)
            return age is not None and age < time.monotonic() - since - 2

        wait_for(ran, "the sessions worker", seconds=180)


def assert_unavailable(response, body):
    assert (response.status, body["code"], response.headers["Retry-After"]) == (503, "unavailable", "5")


def cross_a_change_of_clocks(stage, *, before, sunday, after, utc_hours, gas_day):
    """`before` and `after` are trading days of the futures, and `utc_hours` has those of 09:00 in Madrid on each."""
    saturday, (old_nine, new_nine) = sunday - timedelta(days=1), utc_hours
    within_saturday, within_sunday = f"TVB WD Sa{saturday:%y%m%d}", f"TVB WD Su{sunday:%y%m%d}"
    stage.go_to_utc(f"{before} {old_nine + 1:02}:00")
    carried = stage.order(stage.seller, "carried", "31", validity="carry")["id"]
    stage.go_to_utc(f"{saturday} {old_nine + 1:02}:00")
    stage.trade("saturday", quantity=7, product=within_saturday)

    # Clocks change at 01:00 UTC, and the processes run through that moment.
    stage.go_to_utc(f"{sunday} 00:59:59")
    stage.day = saturday
    stage.wait_for_close(within_saturday)
    stage.wait_for_a_job()
    [(closed_at,)] = stage.of_contract("trading_session", "closed_at", within_saturday)
    assert utc(closed_at) == datetime.fromisoformat(f"{saturday} {old_nine + 9}:00Z")

    # 05:30, so still Saturday's gas day.
    stage.go_to_utc(f"{sunday} {new_nine - 4:02}:30")
    assert stage.instance.evaluate(NOTIFY) == str(saturday)
    [(document,)] = stage.query("SELECT body FROM common_outboxmessage WHERE channel = 'nomint'")
    assert f"validityPeriod>{gas_day}<" in bytes(document).decode()

    # 08:00, 09:00 and 18:01 by the new time.
    stage.day = sunday
    stage.go_to_utc(f"{sunday} {new_nine - 1:02}:00")
    assert stage.try_order(stage.seller, "early", product=within_sunday)[1]["code"] == "wrong_phase"
    stage.go_to_utc(f"{sunday} {new_nine:02}:00")
    for client in stage.clients:
        assert stage.order(client, "sunday", product=within_sunday)["status"] == "open"
    stage.go_to_utc(f"{sunday} {new_nine + 9}:01")
    stage.wait_for_close(within_sunday)
    [(matched_at,)] = stage.of_contract("trading_trade", "time", within_sunday)
    [(closed_at,)] = stage.of_contract("trading_session", "closed_at", within_sunday)
    assert utc(matched_at) == datetime.fromisoformat(f"{sunday} {new_nine:02}:30Z")
    assert utc(closed_at) == datetime.fromisoformat(f"{sunday} {new_nine + 9}:00Z")

    stage.day = after
    stage.go_to_utc(f"{after} {new_nine:02}:00")
    stage.order(stage.buyer, "meets-carried", "31")
    stage.go_to_utc(f"{after} {new_nine:02}:31")
    [(sale, matched_at)] = wait_for(lambda: stage.of_contract("trading_trade", "sell_order_id, time"), "the auction")
    assert (sale, utc(matched_at)) == (carried, datetime.fromisoformat(f"{after} {new_nine:02}:30Z"))
