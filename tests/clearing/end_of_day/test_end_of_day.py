import io
import json
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command

from agents.authorisations.models import RIGHTS, Kind, Level
from clearing.end_of_day import rates, receivers, writing
from clearing.end_of_day.models import CascadeLeg, ClearingDay, Delivery, Margin, Position
from clearing.end_of_day.queries import last_cleared, net_gas
from clearing.end_of_day.signals import day_cleared
from common.models import Alert
from tests.clearing.end_of_day.helpers import bring, cash_of, clear_until, faults, held_by, settle, total, trade
from tests.factories import make_staff
from trading.models import Trade
from trading.trade_cancellation import cancel_trades

QUARTER = "FGE Q1-27"
MONTHS = ["FGE M Jan-27", "FGE M Feb-27", "FGE M Mar-27"]


def worked_case(a, b):
    """The quarter's last trading day is 30 December."""
    reference = trade("2026-12-29", QUARTER, a, b, 120, "30")
    settle(("2026-12-29", QUARTER, "30.5"), ("2026-12-30", QUARTER, "31"), ("2026-12-31", MONTHS[0], "35.25"))
    return reference


def test_the_worked_case(parties):
    a, b = parties
    worked_case(a, b)
    clear_until("2026-12-30")
    assert total(Margin, "amount", agent=a) == 10_800
    assert held_by(a) == dict.fromkeys(MONTHS, 120)
    legs = CascadeLeg.objects.filter(agent=a).values_list("parent__code", "contract__code", "quantity", "price")
    assert set(legs) == {(QUARTER, QUARTER, -120, 31), *((QUARTER, month, 120, 31) for month in MONTHS)}
    assert Trade.objects.count() == 1
    assert faults() == []
    assert list(receivers.open_positions("omip")) == ["Positions are still open: 6."]

    clear_until("2027-04-01")
    assert Delivery.objects.get(agent=a, gas_day="2027-01-15").value == -120 * Decimal("35.25")
    assert (cash_of(a), cash_of(b)) == (-324_000, 324_000)
    assert total(Delivery, "quantity_mwh", agent=a) == 120 * 90
    assert not Position.objects.exists()
    assert faults() == list(receivers.open_positions("omip")) == []


@pytest.mark.parametrize(("venue", "product"), [("omip", QUARTER), ("gme", "Q-2027-01"), ("mibgas", "GQES 27Q1")])
def test_stored_clearing_agrees_with_replay(parties, tmp_path, venue, product):
    a, b = parties
    prices = [("2026-12-22", product, "30.5"), ("2026-12-28", product, "29.25")]
    trade("2026-12-21", product, a, b, 120, "30")
    settle(*prices)
    clear_until("2027-01-05")
    orders = [f"2026-12-21T11:00:00,{who},new,{who},{product},{side},120,30" for who, side in ("Ab", "Bs")]
    orders = [row.replace(",b,", ",buy,").replace(",s,", ",sell,") for row in orders]
    (tmp_path / "o.csv").write_text("\n".join(["time,agent,action,ref,product,side,quantity,price", *orders]))
    (tmp_path / "p.csv").write_text("\n".join(["date,product,price", *map(",".join, prices)]))
    out = io.StringIO()
    call_command(
        "replay", tmp_path / "o.csv", venue=venue, prices=tmp_path / "p.csv", until=date(2027, 1, 5), stdout=out
    )
    replayed = {name: rows for name, rows in json.loads(out.getvalue()).items() if name in ("margin", "deliveries")}

    for name, when, column, model, field in [
        ("margin", "date", "amount", Margin, "day"),
        ("deliveries", "gas_day", "value", Delivery, "gas_day"),
    ]:
        stored = Counter()
        for day, amount in model.objects.filter(agent=a).values_list(field, column):
            stored[str(day)] += amount
        assert stored == Counter({row[when]: Decimal(row[column]) for row in replayed[name] if row["agent"] == "A"})
    assert len(replayed["deliveries"]) == 10
    assert faults() == []


def test_a_late_trade_and_a_late_cancellation_correct_positions_and_cash(parties):
    a, b = parties
    first = worked_case(a, b)
    clear_until("2027-01-03")
    once = cash_of(a)
    trade("2026-12-29", QUARTER, a, b, 120, "30")
    gas = {each.gas_day.day: each.quantity_mwh for each in net_gas(date(2027, 1, 3), date(2027, 1, 4), a.pk)}
    assert gas == {3: 240, 4: 240}
    clear_until("2027-01-04")
    a_day = -120 * Decimal("35.25")
    assert cash_of(a) == 2 * (once + a_day)
    assert held_by(a) == dict.fromkeys(MONTHS, 240)
    assert faults() == []

    cancel_trades(None, [Trade.objects.get(reference=first)], "Mistake")
    clear_until("2027-01-05")
    assert cash_of(a) == once + 2 * a_day
    assert held_by(a) == dict.fromkeys(MONTHS, 120)
    assert faults() == []


def test_a_day_that_is_cut_short_shows_nothing_and_goes_on_where_it_stopped(parties, monkeypatch):
    a, b = parties
    worked_case(a, b)
    clear_until("2026-12-29")
    write_some = writing._write_some

    def killed(*args):
        write_some(*args)
        raise SystemExit

    monkeypatch.setattr(writing, "ENTRIES_AT_ONCE", 3)
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(writing, "_write_some", killed)
        clear_until("2026-12-30")
    assert ClearingDay.objects.get(cleared_at=None).entries_written == 3
    assert (total(Margin, "amount", agent=a), held_by(a), faults()) == (5_400, {QUARTER: 120}, [])

    trade("2026-12-30", QUARTER, a, b, 10, "31")
    clear_until("2026-12-30")
    assert (total(Margin, "amount", agent=a), CascadeLeg.objects.count(), faults()) == (10_800, 8, [])
    clear_until("2026-12-31")
    assert (held_by(a), faults()) == (dict.fromkeys(MONTHS, 130), [])


def test_a_worker_that_is_overtaken_writes_nothing_twice(parties, monkeypatch):
    a, b = parties
    worked_case(a, b)
    write_some, told = writing._write_some, []

    def overtaken(*args):
        write_some(*args)
        monkeypatch.setattr(writing, "_write_some", write_some)
        clear_until("2026-12-30")
        return True

    def note(day, **kwargs):
        told.append(day.day)

    monkeypatch.setattr(writing, "ENTRIES_AT_ONCE", 1)
    monkeypatch.setattr(writing, "_write_some", overtaken)
    day_cleared.connect(note)
    clear_until("2026-12-30")
    assert (told, total(Margin, "amount", agent=a), faults()) == ([29, 30], 10_800, [])


def test_a_missing_index_holds_the_day_until_it_is_imported(parties):
    a, b = parties
    trade("2026-12-21", "PVB LPI Tu261222", a, b, 10, "-0.25")
    clear_until("2026-12-23")
    assert last_cleared("futures").day == date(2026, 12, 21)
    held = Alert.objects.filter(key__startswith="clearing-held", settled_at=None)
    assert "PVB-LPI has no price for 2026-12-22" in held.get().text

    bring("indexes", "day,index,price,source", [("2026-12-22", "PVB-LPI", "32.5", "Example")])
    clear_until("2026-12-23")
    assert (cash_of(a), last_cleared("futures").day, held.count()) == (Decimal("-322.5"), date(2026, 12, 23), 0)


def test_an_agent_without_standing_settles_at_the_imbalance_tariff(parties):
    a, b = parties
    worked_case(a, b)
    RIGHTS[Kind.AREAS].objects.create(eic=a.eic, scope="PVB", level=Level.NONE, valid_from=date(2027, 1, 2))
    clear_until("2027-01-02")
    assert last_cleared("omip").day == date(2027, 1, 1)
    rates.enter_rate(make_staff("operations"), "OMIP-IMBALANCE", date(2027, 1, 2), Decimal(40), "Example")
    clear_until("2027-01-02")
    values = dict(Delivery.objects.filter(gas_day="2027-01-02").values_list("agent", "value"))
    assert (values, faults()) == ({a.pk: -4_800, b.pk: 4_230}, [])


def test_spot_trades_that_net_to_nil_still_settle(parties):
    a, b = parties
    trade("2026-12-21", "TVB DA Tu261222", a, b, 10, "30")
    trade("2026-12-21", "TVB DA Tu261222", b, a, 10, "31")
    clear_until("2026-12-22")
    assert (cash_of(a), Margin.objects.count(), faults()) == (10, 0, [])


def test_the_audit_finds_altered_records(parties):
    a, b = parties
    worked_case(a, b)
    clear_until("2027-01-01")
    Position.objects.filter(agent=a, contract__code=MONTHS[1]).update(quantity=110)
    for model in Margin, CascadeLeg, Delivery:
        doubled = model.objects.filter(agent=b).first()
        doubled.pk = None
        doubled.save()
    found = " ".join(faults())
    for words in "holds 110 of", "The cascade of FGE Q1-27", "add up to", "is not what it traded":
        assert words in found
