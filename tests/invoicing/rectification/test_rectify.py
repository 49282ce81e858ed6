from decimal import Decimal

import pytest
from django.db import IntegrityError

from common.errors import Refused
from invoicing.models import BilledSide, Invoice, InvoiceLine
from invoicing.rectification import drafting
from invoicing.rectification.rectify import rectify
from tests.invoicing.builders import FRENCH, trade
from tests.invoicing.rectification.conftest import cancel, faults, figures
from tests.trading.test_audit import drop_guards


def change(agent, **details):
    type(agent).objects.filter(pk=agent.pk).update(**details)


def recalculate(invoice):
    return rectify(None, drafting.recalculated(invoice, "Trades changed"))


def own_line(invoice, amount, kind="participation"):
    return rectify(None, drafting.with_own_lines(invoice, [drafting.OwnLine(kind, "Agreed", Decimal(amount))], "Why"))


def turns_of(made):
    return list(made.billed_sides.filter(is_purchase=True).order_by("turn").values_list("turn", flat=True))


def test_a_cancelled_trade_is_credited_by_its_difference(october):
    cancel(october.small)
    issued = recalculate(october.invoice)
    assert (issued.number, issued.corrects, issued.reason_code) == ("R2026-000001", october.invoice, "16")
    assert figures(issued) == ("-10.00", "-2.10", "-12.10")
    (line,) = issued.lines.all()
    assert line.quantity == -1000
    assert [(side.trade, side.is_credit) for side in line.sides.all()] == [(october.small, True)]
    with pytest.raises(Refused, match="Nothing differs"):
        recalculate(october.invoice)
    assert faults() == []


def test_a_rectification_is_rectified_against_the_whole_chain(october):
    cancel(october.small)
    first = recalculate(october.invoice)
    trade(october.agent, october.seller, 200)
    second = recalculate(first)
    assert (second.corrects, second.original) == (first, october.invoice)
    assert figures(second) == ("2.00", "0.42", "2.42")


def test_trades_that_offset_each_other_are_still_recorded(october):
    cancel(october.small)
    replacement = trade(october.agent, october.seller, 1000)
    issued = recalculate(october.invoice)
    assert (issued.total, issued.reason_code) == (0, "10")
    assert (turns_of(october.small), turns_of(replacement)) == ([0, 1], [0])


def test_an_odd_cent_of_vat_is_not_lost(october):
    # 21 % of 540.02 is 113.40, and of 540.04 is 113.41. Of 0.02 alone it is nothing.
    assert [figures(own_line(october.invoice, "0.02"))[1] for _ in range(2)] == ["0.00", "0.01"]
    assert faults() == []


def test_no_more_is_credited_than_is_left(october):
    own_line(october.invoice, "-500")
    with pytest.raises(Refused, match=r"At most 40\.00 €"):
        own_line(october.invoice, "-40.01")
    own_line(october.invoice, "-40")
    cancel(october.small)
    with pytest.raises(Refused, match="more would be credited"):
        recalculate(october.invoice)


def test_a_recalculation_keeps_own_lines_and_the_tax_of_the_time(october):
    own_line(october.invoice, "-100")
    change(october.agent, **FRENCH)
    cancel(october.small)
    issued = recalculate(october.invoice)
    assert (figures(issued), issued.buyer) == (("-10.00", "-2.10", "-12.10"), october.invoice.buyer)


def test_what_was_credited_in_full_can_be_charged_again(october):
    assert rectify(None, drafting.credited_in_full(october.invoice, "Not due")).total == Decimal("-653.40")
    assert recalculate(october.invoice).total == Decimal("653.40")
    assert turns_of(october.large) == [0, 1, 2]
    assert faults() == []


@pytest.mark.parametrize(
    ("details", "code"),
    [({"name": "Renamed Example, S.L."}, "05"), ({"vat_id": "ESB11111119"}, "07"), ({"address": "Calle Otra 2"}, "09")],
)
def test_a_correction_of_data_moves_no_money(october, details, code):
    change(october.agent, **details)
    issued = rectify(None, drafting.with_current_data(october.invoice, "Wrong on record"))
    ((field, value),) = details.items()
    assert (issued.reason_code, issued.total, getattr(issued.buyer, field)) == (code, 0, value)
    assert value in issued.lines.get().description
    with pytest.raises(Refused, match="Nothing differs"):
        drafting.with_current_data(october.invoice, "Again")


def test_a_change_of_regime_gives_back_the_vat_and_holds_afterwards(october):
    change(october.agent, **FRENCH)
    issued = rectify(None, drafting.with_current_data(october.invoice, "Established in France"))
    assert (figures(issued), issued.reason_code) == (("0.00", "-113.40", "-113.40"), "11")
    cancel(october.small)
    assert figures(recalculate(issued)) == ("-10.00", "0.00", "-10.00")
    assert faults() == []


def test_of_two_that_race_one_is_refused(october):
    first, second = (drafting.credited_in_full(october.invoice, "Not due") for _ in range(2))
    rectify(None, first)
    with pytest.raises(Refused, match="meanwhile"):
        rectify(None, second)
    assert Invoice.objects.filter(kind="rectification").count() == 1


def test_the_database_refuses_to_charge_a_side_twice(october):
    with pytest.raises(IntegrityError):
        BilledSide.objects.create(line=october.invoice.lines.first(), trade=october.small, is_purchase=True)


FAULTS = {
    "do not alternate": lambda: BilledSide.objects.filter(turn=1).update(turn=2),
    "charges 3000.000 MWh for trades of 4000": lambda: BilledSide.objects.filter(turn=1).delete(),
    "did not make that side": lambda: BilledSide.objects.filter(turn=1).update(is_purchase=False),
    "but as one invoice to": lambda: InvoiceLine.objects.filter(quantity=-1000).update(quantity=-900),
}


@pytest.mark.parametrize("named", FAULTS)
def test_the_audit_names_each_fault(october, named):
    cancel(october.small)
    recalculate(october.invoice)
    drop_guards()
    FAULTS[named]()
    assert named in " ".join(faults())
