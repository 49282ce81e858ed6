from common.roles import StaffRole
from reporting.remit.models import RemitIdentity
from tests.factories import make_staff
from tests.reporting.remit.conftest import table, values
from tests.reporting.remit.test_orders import UTI
from tests.switches import run_segments
from tests.trading.test_otc import decide, register
from tests.trading.test_trade_import import GOOD, file_of, load
from tests.trading.voice.conftest import Client, Desk
from trading.error_trades import corrections
from trading.models import Trade
from trading.trade_cancellation import cancel_trades


def test_a_trade_cancelled_on_a_later_day_leaves_its_own_day_as_it_was(written, set_clock, ana, ben):
    sale, purchase = ana.place("S 10@30"), ben.place("B 10@30")
    trade, before = Trade.objects.get(), written().contents
    set_clock("2026-11-05 00:30")
    cancel_trades(None, [trade], "An error")

    assert written().contents == before
    assert written("2026-11-04").report.files == []
    times = "2026-11-05T00:30:00.000000+01:00 2026-11-03T10:00:00.000000+01:00"
    assert table(
        written("2026-11-05").trades, "actionType", UTI, "linkedOrderId", "transactionTime", "executionTime"
    ) == [f"C {trade.reference} {order.pk} {times}" for order in (purchase, sale)]


def test_an_otc_registration_is_bilateral_and_has_no_orders(written, ana, ben):
    registered = register(ana, ana, ben)
    assert written().report.files == []
    decide(ben, "confirm", registered)

    fields = ["otherMarketParticipant/eic", "organisedMarketPlaceIdentifier/bil", "linkedOrderId", "priceDetails/price"]
    assert table(written().trades, *fields) == [f"{other.agent.eic} XBIL - 30.125" for other in (ben, ana)]


def test_a_voice_trade_corrected_the_next_day_is_cancelled_and_replaced_on_that_day(written, set_clock):
    run_segments("cimd")
    desk, ana, ben, cruz = Desk(), Client("Ana"), Client("Ben"), Client("Cruz")
    desk.match([desk.take(ana, "B 10@50"), desk.take(ben, "S 10@50")], 10, "50")
    old = Trade.objects.get()
    correction = corrections.report(desk.user, old, "The wrong buyer", buyer=cruz.agent)
    set_clock("2026-11-04 09:00")
    new = corrections.authorise(make_staff(StaffRole.SUPERVISION), correction)

    fields = ["actionType", UTI, "idOfMarketParticipant/eic", "linkedTransactionId", "voiceBrokered"]
    assert table(written().trades, *fields) == [f"N {old} {each.agent.eic} - true" for each in (ana, ben)]
    assert table(written("2026-11-04").trades, *fields) == [
        *(f"N {new} {each.agent.eic} {old} true" for each in (cruz, ben)),
        *(f"C {old} {each.agent.eic} - true" for each in (ana, ben)),
    ]


def test_imported_trades_keep_distinct_identifiers_or_are_counted_as_left_out(written, ana, ben):
    load(file_of(ana, ben, *(GOOD.replace("T1", name, 1) for name in ("T1", "T.1", "T:1"))))

    trades = written().trades
    assert len({values(trade, UTI)[0] for trade in trades}) == 3
    assert table(trades[:2], UTI, "Extra") == ["T1 Origin==otc;Imported==true"] * 2

    RemitIdentity.objects.update(reports_imported=False)
    report = written().report
    assert (report.files, report.left_to_others, report.complete) == ([], 6, True)
